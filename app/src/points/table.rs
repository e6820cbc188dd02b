//! A list of points as a table for other programs. A user's text stays text in it.

use super::location::Coordinate;
use crate::mark::Mark;

pub struct Table<'a> {
    /// The row's text.
    pub curve: &'a str,
    pub rows: Vec<(Mark, &'a [Coordinate; 2])>,
}

impl Table<'_> {
    pub fn csv(&self) -> String {
        // A spreadsheet would take these for the start of a formula.
        let guard = if self.curve.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        let curve = format!("\"{guard}{}\"", self.curve.replace('"', "\"\"").replace(char::is_control, " "));
        let row = |(mark, [x, y]): &(Mark, &[Coordinate; 2])| {
            format!("{curve},{},{},{},{},{}\r\n", mark.name(), x.text, y.text, x.is_exact, y.is_exact)
        };
        format!("curve,kind,x,y,x is exact,y is exact\r\n{}", self.rows.iter().map(row).collect::<String>())
    }

    /// `heading` is the row in LaTeX.
    pub fn latex(&self, heading: &str) -> String {
        let number = |Coordinate { text, is_exact }: &Coordinate| {
            let text =
                text.split_once('e').map_or(text.clone(), |(digits, power)| format!("{digits}\\times10^{{{power}}}"));
            format!("${}{text}$", if *is_exact { "" } else { "\\approx " })
        };
        let row = |(mark, [x, y]): &(Mark, &[Coordinate; 2])| {
            format!("{} & {} & {} \\\\\n", mark.name(), number(x), number(y))
        };
        let rows: String = self.rows.iter().map(row).collect();
        format!(
            "\\begin{{tabular}}{{lrr}}\n\\multicolumn{{3}}{{l}}{{{heading}}} \\\\\nkind & $x$ & $y$ \\\\\n\\hline\n{rows}\\end{{tabular}}\n"
        )
    }
}
