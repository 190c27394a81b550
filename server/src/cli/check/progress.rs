//! A progress bar on a terminal, once a run has turned out to be long.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A shorter run shows no bar, which would only flicker.
const QUIET_TIME: Duration = Duration::from_millis(400);

/// Runs `work`, which calls its argument whenever one of the `files` is done.
pub fn with_progress<T>(files: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    if !io::stderr().is_terminal() {
        return work(&|| ());
    }
    let bar = &ProgressBar::with_draw_target(Some(files as u64), ProgressDrawTarget::hidden());
    if let Ok(style) = ProgressStyle::with_template("Checking {bar:30} {pos}/{len} files") {
        bar.set_style(style);
    }
    let result = thread::scope(|scope| {
        let (_while_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            if ended.recv_timeout(QUIET_TIME) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.tick();
            }
        });
        work(&|| bar.inc(1))
    });
    bar.finish_and_clear();
    result
}
