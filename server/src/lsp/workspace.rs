//! The command that checks every file of the workspace, open or not.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use integrand_check::{Cache, Report, Verdict};
use integrand_tex::Language;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp_server::Client;
use tower_lsp_server::gen_lsp_types::{MessageType, ProgressParams, ProgressToken};
use tower_lsp_server::jsonrpc::Result;

use super::outbox::{Message, Outbox};
use super::requests::cancellable;
use super::session::Session;
use super::text::Text;
use super::{lock, uri};
use crate::files;

pub const COMMAND: &str = "integrand.checkWorkspace";

/// How long the client has to agree to show progress. The check runs without it otherwise.
const PROGRESS_PATIENCE: Duration = Duration::from_secs(2);

/// Steps by verdict. Those with nothing to decide, such as definitions, are not counted.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Counts {
    verified: usize,
    wrong: usize,
    unchecked: usize,
}

#[derive(Default, Serialize)]
struct Totals {
    files: usize,
    #[serde(flatten)]
    steps: Counts,
    /// A message for each file or folder that could not be read.
    failures: Vec<String>,
}

impl Counts {
    pub fn of(report: &Report) -> Self {
        let mut counts = Self::default();
        for step in &report.steps {
            match step.verdict {
                Verdict::Verified(_) => counts.verified += 1,
                Verdict::Wrong(_) => counts.wrong += 1,
                Verdict::Unchecked(reason) => counts.unchecked += usize::from(reason.is_gap()),
            }
        }
        counts
    }
}

/// The folders that the parameters of `initialize` name, in whichever of the three ways.
pub fn roots(params: &Value) -> Vec<PathBuf> {
    let path = |uri: &Value| uri::to_path(&uri.as_str()?.into());
    let mut roots: Vec<PathBuf> = params["workspaceFolders"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(|it| path(&it["uri"]))
        .collect();
    if roots.is_empty() {
        roots.extend(
            path(&params["rootUri"]).or_else(|| params["rootPath"].as_str().map(PathBuf::from)),
        );
    }
    roots
}

pub async fn check(
    session: &Arc<Session>,
    client: &Client,
    token: Option<ProgressToken>,
) -> Result<Value> {
    let progress = Progress::begin(session, client, token).await;
    let own = session.clone();
    let totals = cancellable(move |cancelled| audit_all(&own, &progress, cancelled)).await?;
    let kind = if totals.steps.wrong + totals.failures.len() > 0 {
        MessageType::Warning
    } else {
        MessageType::Info
    };
    session.outbox.send(Message::Show(kind, summary(&totals)));
    Ok(json!(totals))
}

fn audit_all(
    session: &Session,
    progress: &Progress,
    cancelled: &(dyn Fn() -> bool + Sync),
) -> Totals {
    session.refresh_from_disk();
    let (paths, failures) = sources(session);
    session.withdraw_audit(|path| paths.binary_search_by(|it| it.as_path().cmp(path)).is_err());
    let totals = Mutex::new(Totals { failures, ..Totals::default() });
    let audit_one = |path: &PathBuf| {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            audit(session, path, cancelled)
        }));
        let mut totals = lock(&totals);
        match outcome.unwrap_or_else(|_| Err("Integrand failed on this file".into())) {
            Ok(counts) => {
                totals.files += 1;
                totals.steps.verified += counts.verified;
                totals.steps.wrong += counts.wrong;
                totals.steps.unchecked += counts.unchecked;
                progress.report(totals.files, paths.len());
            }
            Err(reason) => totals.failures.push(format!("{}: {reason}", path.display())),
        }
    };
    match rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_BYTES).build() {
        Ok(pool) => pool.install(|| paths.par_iter().filter(|_| !cancelled()).for_each(audit_one)),
        Err(_) => paths.iter().filter(|_| !cancelled()).for_each(audit_one),
    }
    std::mem::take(&mut *lock(&totals))
}

/// Without a root, the open files are the workspace.
fn sources(session: &Session) -> (Vec<PathBuf>, Vec<String>) {
    let roots = lock(&session.library.roots).clone();
    let (mut paths, mut failures) = (Vec::new(), Vec::new());
    if roots.is_empty() {
        paths.extend(session.revisions().iter().filter_map(|it| it.buffer.path.clone()));
    }
    for root in roots {
        let (found, failed) = files::sources_under(&files::absolute(&root));
        paths.extend(found);
        failures.extend(failed);
    }
    paths.retain(|path| !session.library.course_of(Some(path)).config.excludes(path, false));
    paths.sort_unstable();
    paths.dedup();
    (paths, failures)
}

/// Checks one file, as its buffer has it if it is open, and publishes what it finds.
pub fn audit(
    session: &Session,
    path: &Path,
    cancelled: &dyn Fn() -> bool,
) -> std::result::Result<Counts, String> {
    let course = session.library.course_of(Some(path));
    let source: Arc<str> = match session.library.buffer(path) {
        Some(text) => text,
        None => {
            files::read_source(path, course.config.encoding)
                .map_err(|it| files::describe(&it))?
                .text
        }
    };
    let language = files::language_of(path).unwrap_or(Language::Latex);
    let document = session.library.read(&course, Some(path), &source, language);
    let report = course.check(Some(path), &document, &source, &mut Cache::default(), cancelled);
    if !cancelled() {
        let (uri, text) = (uri::from_path(path), Text::new(&source, session.abilities().encoding));
        let diagnostics =
            session.converter(&uri, &text, session.settings()).all(&report, &report.diagnostics);
        session.publish_audit(path, uri, diagnostics);
    }
    Ok(Counts::of(&report))
}

fn summary(totals: &Totals) -> String {
    let Counts { verified, wrong, unchecked } = totals.steps;
    let files = if totals.files == 1 { "1 file".into() } else { format!("{} files", totals.files) };
    let counts = format!(
        "Integrand checked {files}: {verified} verified, {wrong} wrong, {unchecked} unchecked."
    );
    match &totals.failures[..] {
        [] => counts,
        [only] => format!("{counts} Not read: {only}."),
        [first, rest @ ..] => format!("{counts} Not read: {first}, and {} more.", rest.len()),
    }
}

/// A progress bar in the client. It ends when this is dropped, also on cancellation.
struct Progress {
    outbox: Outbox,
    token: Option<ProgressToken>,
}

impl Progress {
    async fn begin(session: &Session, client: &Client, mut token: Option<ProgressToken>) -> Self {
        if token.is_none() && session.abilities().shows_progress {
            let own = ProgressToken::String(format!("integrand/{}", client.next_request_id()));
            let agreed = tokio::time::timeout(
                PROGRESS_PATIENCE,
                client.create_work_done_progress(own.clone()),
            );
            token = matches!(agreed.await, Ok(Ok(()))).then_some(own);
        }
        let progress = Self { outbox: session.outbox.clone(), token };
        progress.send(json!({"kind": "begin", "title": "Checking the workspace", "percentage": 0}));
        progress
    }

    fn report(&self, done: usize, total: usize) {
        let percentage = 100 * done / total;
        if percentage > 100 * (done - 1) / total {
            let message = format!("{done} of {total} files");
            self.send(json!({"kind": "report", "message": message, "percentage": percentage}));
        }
    }

    fn send(&self, value: Value) {
        if let Some(token) = self.token.clone() {
            self.outbox.send(Message::Progress(ProgressParams { token, value }));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.send(json!({"kind": "end"}));
    }
}
