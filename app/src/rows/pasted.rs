//! Pasted lines that are rows of their own.

use acnode_compute::{Formula, Outline, Values};

const MOST_LINES: usize = 500;

fn is_row(line: &str) -> bool {
    let count = |brackets: [char; 3]| line.matches(brackets).count();
    let is_whole = !line.starts_with(['+', '*', '/', '=', '&', ','])
        && !line.ends_with(['+', '-', '*', '/', '=', '&', ',', '\\', ';']);
    let words: Values = Outline::declared_word(line).map(|word| (word.into(), 0.into())).into_iter().collect();
    let says_something = line.contains(['=', '<', '>', '≤', '≥']) || line.contains(',') && line.ends_with(')');
    let is_read = || Outline::of(line, &words) != Outline::default() || Formula::with_values(line, &words).is_ok();
    is_whole && says_something && count(['(', '[', '{']) == count([')', ']', '}']) && is_read()
}

/// `None` for a text that is one row: a single line, a long formula, a program, or the two lines of a parametrised curve.
pub fn pasted_lines(text: &str) -> Option<Vec<String>> {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let is_parametrised = || {
        lines.len() == 2
            && Formula::with_values(text, &Values::new()).is_ok_and(|formula| formula.running_name().is_some())
    };
    let are_rows =
        (2..=MOST_LINES).contains(&lines.len()) && lines.iter().all(|line| is_row(line)) && !is_parametrised();
    are_rows.then(|| lines.into_iter().map(str::to_owned).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lines_that_stand_alone_become_rows() {
        let count = |text: &str| pasted_lines(text).map_or(1, |lines| lines.len());
        assert_eq!(["f(x) = x^2\r\n\r\ny = f'(x)\r\n(1, 2)\r\n", "y = x\ny = 2x"].map(count), [3, 2]);
        let whole =
            ["x = cos t\ny = sin t", "x^2 +\ny^2 = 1", "x^2\n+ y^2 = 1", "x = np.linspace(0, 1)\nplt.plot(x, x**2)"];
        assert_eq!(whole.map(count), [1; 4]);
    }
}
