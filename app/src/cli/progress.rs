//! A progress bar on the terminal, for work that takes long enough to need one.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use acnode_compute::Context;
use indicatif::{ProgressBar, ProgressStyle};

pub fn with_bar<T>(context: &Context, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (done, waiting) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (mut bar, mut pause) = (None, 400);
            while waiting.recv_timeout(Duration::from_millis(pause)) == Err(RecvTimeoutError::Timeout) {
                let (bar, progress) = (bar.get_or_insert_with(ProgressBar::no_length), context.progress());
                let template = if progress.total > 0 {
                    "{spinner} {msg:22} {bar:30} {percent:>3}%  {elapsed}"
                } else {
                    "{spinner} {msg:22} {elapsed}"
                };
                bar.set_style(
                    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
                );
                bar.update(|state| {
                    state.set_len(progress.total as u64);
                    state.set_pos(progress.done as u64);
                });
                bar.set_message(progress.stage.name());
                bar.tick();
                pause = 100;
            }
            bar.iter().for_each(ProgressBar::finish_and_clear);
        });
        let result = work();
        drop(done);
        result
    })
}
