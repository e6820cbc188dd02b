//! The commands. `docs/commands.md` describes them.

mod algebra;
mod analyze;
mod arguments;
mod bench;
#[cfg(feature = "mpi")]
mod cluster;
mod derive;
mod launch;
mod manual;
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
use self::timeline::Process;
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

/// How a command ended, and what each process did for it.
struct Outcome {
    report: Result<String>,
    processes: Vec<Process>,
}

impl Outcome {
    fn of(command: &Command, common: &Common, context: &Context) -> Self {
        let report = execute(command, common, context);
        Self { report, processes: common.trace.iter().map(|_| Process::of(context)).collect() }
    }

    /// Writes the trace of a command that has succeeded.
    fn into_report(self, common: &Common) -> Result<String> {
        let report = self.report?;
        if let Some(path) = &common.trace {
            crate::files::write_atomically(path, timeline::chrome_trace(&self.processes).as_bytes())?;
        }
        Ok(report)
    }
}

/// Shows progress while `work` runs, and afterwards whether the GPU had to be given up.
fn attended<T>(context: &Context, work: impl FnOnce() -> T) -> T {
    let result = progress::with_bar(context, work);
    context.gpu_failure().iter().for_each(|failure| tell("note", failure));
    result
}

/// `None` on all ranks but the first.
#[cfg(feature = "mpi")]
fn on_cluster(command: Command, common: &Common) -> Result<Option<Outcome>> {
    let options = common.clone();
    cluster::run(common, move |context| attended(context, || execute(&command, &options, context)))
}

#[cfg(not(feature = "mpi"))]
fn on_cluster(_: Command, _: &Common) -> Result<Option<Outcome>> {
    Err(Error::Input(
        "--cluster needs MPI, and this build is without it\n\
         hint: install Open MPI and libclang, then run `cargo install --locked --path app --features mpi` in Acnode's source"
            .into(),
    ))
}

fn dispatch(Arguments { command, window, common }: Arguments) -> Result<()> {
    if common.cluster && matches!(command, None | Some(Command::Shell | Command::Bench(_))) {
        return Err(Error::Input("--cluster is for one computation, such as analyze, resultant or render".into()));
    }
    let Some(command) = command else { return launch::window(&window, &common) };
    // In a cluster the main thread passes messages.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(common.threads());
    let pool = if common.cluster { pool } else { pool.use_current_thread() };
    pool.build_global().map_err(|error| Error::Failed(format!("cannot start the threads: {error}")))?;
    if let Some(limit) = common.timeout {
        std::thread::spawn(move || {
            std::thread::sleep(limit);
            tell("error", &format!("the time limit of {} s is over", limit.as_secs_f64()));
            std::process::exit(2);
        });
    }
    let outcome = match command {
        Command::Shell => return shell::shell(&common, Context::new(common.backend.into())?),
        _ if common.cluster => on_cluster(command, &common)?,
        _ => {
            let context = Context::new(common.backend.into())?;
            Some(attended(&context, || Outcome::of(&command, &common, &context)))
        }
    };
    outcome.map_or(Ok(()), |outcome| print(&outcome.into_report(&common)?))
}

fn print(report: &str) -> Result<()> {
    match writeln!(std::io::stdout().lock(), "{report}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::Failed(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// The report of a command.
fn execute(command: &Command, common: &Common, context: &Context) -> Result<String> {
    match command {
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
        Command::Completions { shell } => Ok(manual::completions(*shell)),
        Command::Manual => manual::page(),
        Command::Shell => Err(Error::Input("a shell cannot run inside another".into())),
    }
}
