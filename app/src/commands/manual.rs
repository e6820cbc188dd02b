//! `acnode manual` and `acnode completions`, both made from the definition of the command line.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use super::line::Arguments;
use crate::error::{Error, Result};

const EPILOGUE: &str = r#".SH EXIT STATUS
0 when done, 2 for bad input or a stated limit, and 1 for anything else.
.SH EXAMPLES
.nf
acnode "y^2 = x^3 \- x^2"
acnode analyze "y^2 = x^3 \- x^2" \-\-json
acnode render "x^4 + y^4 = a x y" \-\-set a=2 \-o curve.svg
.fi
.SH SEE ALSO
The full manual is the folder \fIdocs\fR of the source, which a package installs under \fIshare/doc/acnode\fR.
"#;

pub fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "acnode", &mut script);
    String::from_utf8_lossy(&script).trim_end().into()
}

/// A section without its heading, and without the preamble that comes with each.
fn body(render: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    let mut section = Vec::new();
    render(&mut section)?;
    let text = String::from_utf8_lossy(&section);
    Ok(text.lines().skip_while(|line| !line.starts_with(".SH")).skip(1).flat_map(|line| [line, "\n"]).collect())
}

/// One page, with a section for each command.
fn write_page(out: &mut Vec<u8>) -> io::Result<()> {
    let whole = Arguments::command().disable_help_subcommand(true);
    let man = Man::new(whole.clone()).title("ACNODE");
    for section in
        [Man::render_title, Man::render_name_section, Man::render_synopsis_section, Man::render_options_section]
    {
        section(&man, out)?;
    }
    writeln!(out, ".SH COMMANDS")?;
    for command in whole.get_subcommands() {
        let name = format!("acnode {}", command.get_name());
        let man = Man::new(command.clone().bin_name(&name).disable_help_flag(true));
        let sections = [Man::render_synopsis_section, Man::render_description_section, Man::render_options_section];
        let bodies =
            sections.map(|section| body(|out| section(&man, out))).into_iter().collect::<io::Result<Vec<_>>>()?;
        write!(out, ".SS {name}\n{}.PP\n{}.\n{}", bodies[0], bodies[1], bodies[2])?;
    }
    out.write_all(EPILOGUE.as_bytes())
}

pub fn page() -> Result<String> {
    let mut page = Vec::new();
    write_page(&mut page).map_err(|error| Error::Failed(error.to_string()))?;
    Ok(String::from_utf8_lossy(&page).trim_end().into())
}
