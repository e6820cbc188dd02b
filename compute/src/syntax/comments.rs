//! Blanking what is no mathematics. Every byte keeps its place, so that an error can point into the text as it was.

/// As many spaces as the text has bytes, but for its line ends.
pub fn blank(text: &str) -> String {
    text.bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { '\n' } else { ' ' }).collect()
}

/// The text with its comments blanked, so that places stay the same.
pub fn without_comments(text: &str) -> String {
    let mut body = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        // A spreadsheet's #DIV/0! or #N/A is a bad entry, and no comment. Its `sep=;` and a Markdown fence are skipped.
        let is_cell = |&at: &usize| {
            ["#DIV/", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!", "#NULL!"]
                .iter()
                .any(|cell| line[at..].starts_with(cell))
        };
        let code = match ["%", "```", "sep="].iter().any(|start| line.trim_start().starts_with(start)) {
            true => 0,
            false => {
                line.find('#').filter(|at| !is_cell(at)).into_iter().chain(line.find("//")).min().unwrap_or(line.len())
            }
        };
        body.push_str(&line[..code]);
        body += &blank(&line[code..]);
    }
    body
}

/// The text without the comments of a language. Each has an opening and a closing mark, and a line ends with `"\n"`.
pub fn without_marked(text: &str, marks: &[[&str; 2]]) -> String {
    let (mut body, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let length = match marks.iter().find(|[open, _]| rest.starts_with(open)) {
            Some([open, close]) => {
                let inside = &rest[open.len()..];
                let end = if *close == "\n" {
                    inside.find(['\n', '\r'])
                } else {
                    inside.find(close).map(|at| at + close.len())
                };
                let length = open.len() + end.unwrap_or(inside.len());
                body += &blank(&rest[..length]);
                length
            }
            None => {
                body.push(if first == '\r' { '\n' } else { first });
                first.len_utf8()
            }
        };
        rest = &rest[length..];
    }
    body
}
