//! `acnode shell`: the console on a terminal, or on lines from standard input.

use std::io::{BufRead, IsTerminal, Write};
use std::sync::mpsc::{Receiver, Sender, channel};

use acnode_compute::Context;
use rustyline::error::ReadlineError;
use rustyline::{DefaultEditor, ExternalPrinter};

use crate::commands::arguments::Common;
use crate::commands::report::tell;
use crate::console::Console;
use crate::error::{Error, Result};
use crate::jobs::Jobs;

enum Event {
    Line(String),
    JobEnded,
    EndOfInput,
}

/// Runs queries until the input has ended and all are done. Each result is printed as soon as it is there. Returns the
/// number that failed.
fn serve(events: &Receiver<Event>, jobs: &Jobs, mut print: impl FnMut(String)) -> usize {
    let (mut console, mut printed, mut open) = (Console::default(), Vec::new(), true);
    let mut gpu_failure = None;
    while open || printed.contains(&false) {
        match events.recv() {
            Ok(Event::Line(line)) if line.trim() == "jobs" => {
                let busy = console
                    .queries
                    .iter()
                    .zip(1..)
                    .filter_map(|(query, number)| Some((number, query, console.activity(query)?)));
                busy.for_each(|(number, query, (what, share))| {
                    print(format!("[{number}] {:.60}: {what} {:.0}%\n", query.text, 100.0 * share))
                });
            }
            Ok(Event::Line(line)) => console.submit(line.split('#').next().unwrap_or_default(), &Default::default()),
            Ok(Event::JobEnded) => {}
            Ok(Event::EndOfInput) | Err(_) => open = false,
        }
        console.poll(jobs);
        if gpu_failure.is_none() {
            gpu_failure = jobs.context.gpu_failure().inspect(|failure| tell("note", failure));
        }
        printed.resize(console.queries.len(), false);
        for (place, query) in console.queries.iter().enumerate() {
            if let Some(outcome) = query.outcome().filter(|_| !std::mem::replace(&mut printed[place], true)) {
                print(format!(
                    "[{}] {}\n",
                    place + 1,
                    outcome.as_ref().map_or_else(|error| format!("error: {error}"), |answer| answer.report.clone())
                ));
            }
        }
    }
    console.queries.iter().filter(|query| query.outcome().is_some_and(Result::is_err)).count()
}

fn edit_lines(editor: &mut DefaultEditor, events: &Sender<Event>) {
    let history = crate::files::home().map(|home| home.join("history.txt"));
    history.iter().for_each(|path| drop(editor.load_history(path)));
    loop {
        match editor.readline("acnode> ") {
            Ok(line) if !matches!(line.trim(), "quit" | "exit") => {
                drop(editor.add_history_entry(&line));
                drop(events.send(Event::Line(line)));
            }
            Err(ReadlineError::Interrupted) => drop(events.send(Event::Line("cancel".into()))),
            _ => break,
        }
    }
    if let Some(path) = history {
        drop(path.parent().map(std::fs::create_dir_all));
        drop(editor.save_history(&path));
    }
}

pub fn shell(common: &Common, context: Context) -> Result<()> {
    let (sender, events) = channel();
    let waker = sender.clone();
    let jobs = Jobs::new(context, common.threads(), move || drop(waker.send(Event::JobEnded)));
    let print = |text: String| drop(std::io::stdout().write_all(text.as_bytes()));
    if !std::io::stdin().is_terminal() {
        std::thread::spawn(move || {
            let lines = std::io::stdin()
                .lock()
                .split(b'\n')
                .map_while(Result::ok)
                .map(|line| String::from_utf8_lossy(&line).into_owned());
            lines
                .take_while(|line| line.trim() != "quit")
                .map(Event::Line)
                .chain([Event::EndOfInput])
                .try_for_each(|event| sender.send(event))
                .ok()
        });
        return match serve(&events, &jobs, print) {
            0 => Ok(()),
            failed => Err(Error::Input(format!("{failed} of the queries failed"))),
        };
    }
    let mut editor =
        DefaultEditor::new().map_err(|error| Error::Failed(format!("cannot use the terminal: {error}")))?;
    let mut printer = editor.create_external_printer().ok();
    print("Type `help` for examples, `jobs` for progress and `quit` to leave. Ctrl-C cancels what runs.\n".into());
    std::thread::spawn(move || {
        serve(&events, &jobs, |text| match &mut printer {
            Some(printer) => drop(printer.print(text)),
            None => print(text),
        })
    });
    edit_lines(&mut editor, &sender);
    Ok(())
}
