//! The commands. `docs/commands.md` describes them.

mod algebra;
mod analyze;
mod arguments;
mod bench;
mod derive;
mod launch;
mod matrix;
mod progress;
mod query;
mod render;
mod shell;
mod systems;
mod timeline;

use std::io::Write;
use std::process::ExitCode;

use acnode_compute::Context;
use clap::Parser;

use self::arguments::{Arguments, Command, Common};
pub use self::query::{Answer, answer, is_command};
use crate::error::{Error, Result};
use crate::relatives::Relative;

pub fn run() -> ExitCode {
    // Without this folder, Mesa's layer for choosing a device prints errors about a Wayland display that nobody wants.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: `run` is the whole of `main`, and has started no thread yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    match dispatch(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell("error", &error.to_string());
            error.exit_status().into()
        }
    }
}

/// A line on standard error, which may be closed.
fn tell(kind: &str, message: &str) {
    drop(writeln!(std::io::stderr(), "{kind}: {message}"));
}

fn dispatch(Arguments { command, window, common }: Arguments) -> Result<()> {
    let Some(command) = command else { return launch::window(&window, &common) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(common.threads()).use_current_thread();
    pool.build_global().map_err(|error| Error::Failed(format!("cannot start the threads: {error}")))?;
    if let Some(limit) = common.timeout {
        std::thread::spawn(move || {
            std::thread::sleep(limit);
            tell("error", &format!("the time limit of {} s is over", limit.as_secs_f64()));
            std::process::exit(2);
        });
    }
    let context = Context::new(common.backend.into())?;
    if let Command::Shell = command {
        return shell::shell(&common, context);
    }
    let report = progress::with_bar(&context, || execute(&command, &common, &context))?;
    context.gpu_failure().iter().for_each(|failure| tell("note", failure));
    match writeln!(std::io::stdout().lock(), "{report}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::Failed(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// The report of a command.
fn execute(command: &Command, common: &Common, context: &Context) -> Result<String> {
    let report = match command {
        Command::Analyze(arguments) => analyze::analyze(arguments, common, context),
        Command::Render(render) => render::render(render, common, context),
        Command::Intersect { first, second } => algebra::intersect([first, second], common, context),
        Command::Resultant(resultant) => algebra::resultant(resultant, common, context),
        Command::Roots(source) => algebra::roots(source, common, context),
        Command::Solve(solve) => systems::solve(solve, common, context),
        Command::Groebner(groebner) => systems::groebner(groebner, common, context),
        Command::Family(family) => derive::family(family, common, context),
        Command::Implicit(source) => derive::relative(source, Relative::Implicit, common, context),
        Command::Envelope(family) => {
            derive::relative(&family.source, Relative::Envelope(family.parameter.clone()), common, context)
        }
        Command::Dual(source) => derive::relative(source, Relative::Dual, common, context),
        Command::Offset(offset) => {
            derive::relative(&offset.source, Relative::Offset(offset.distance.clone()), common, context)
        }
        Command::Inflections(source) => derive::inflections(source, common, context),
        Command::Bench(bench) => bench::bench(bench, common),
        Command::Factor(source) => algebra::factor(source, common, context),
        Command::Matrix(arguments) => matrix::matrix(arguments, common, context),
        Command::Shell => Err(Error::Input("a shell cannot run inside another".into())),
    }?;
    if let Some(path) = &common.trace {
        crate::files::write_atomically(path, timeline::chrome_trace(&context.timeline()).as_bytes())?;
    }
    Ok(report)
}
