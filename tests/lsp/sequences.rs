//! After any sequence of edits, the server's diagnostics equal a fresh check of the same text.

use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::{Value, json};

use crate::client::{Buffer, Client, SERVER, course, file_uri};

const START: &str = r"\newcommand{\dd}{\,\mathrm{d}} \newcommand{\half}{\frac{1}{2}}
\section{Zażółć}
Let $u = x^2+1$ and $Q(x) := x^2-1$.
\begin{align*}
  \int 2x(x^2+1)^3 \dd x &= \int u^3 \dd u \\
    &= \frac{u^4}{4} + C = \frac{(x^2+1)^4}{5} + C
\end{align*}
\[ \int \frac{\dd x}{Q(x)} = \half\ln|x-1| - \half\ln|x+1| + C \]

$\int_0^1 x^2 \dd x = \frac{1}{3}$, $\int \frac{\dd x}{x} = \ln x + C$.

\section{Second}
$\frac{2}{x^2-1} = \frac{1}{x-1} + \frac{1}{x+1}$ and $\int x \dd x = \half x^3 + C$.
";

const INSERTS: [&str; 20] = [
    "",
    "",
    "2",
    "3",
    "x",
    "-",
    "+1",
    "=",
    "$",
    "{",
    "}",
    "%",
    "\n",
    "\n\n",
    "é",
    r"\\",
    "\n% integrand: ignore\n",
    r"\renewcommand{\half}{2}",
    r" $u = 2x$ ",
    " This is wrong: ",
];

#[test]
fn diagnostics_after_edits_equal_a_fresh_check() {
    // The place, how much is deleted there, what is inserted, and whether the check may finish.
    let edit = (
        any::<prop::sample::Index>(),
        0..3_usize,
        prop::sample::select(&INSERTS[..]),
        any::<bool>(),
    );
    let config =
        Config { cases: 40, max_shrink_iters: 100, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let compared = std::cell::Cell::new(0);
    let outcome = runner.run(&prop::collection::vec(edit, 1..12), |edits| {
        let folder = course(&[]);
        let mut client = Client::plain();
        let mut buffer = client.open(&file_uri(folder.path(), "notes.tex"), START);
        client.diagnostics(&buffer);
        for (place, deleted, inserted, waits) in edits {
            let start = buffer.text.floor_char_boundary(place.index(buffer.text.len()));
            let end = buffer.text.floor_char_boundary(start + deleted);
            client.splice(&mut buffer, start, end, inserted);
            if waits {
                client.hints(&buffer);
            }
        }
        let served: Vec<Value> = client
            .diagnostics(&buffer)
            .iter()
            .map(|it| json!([it["range"], it["code"], it["message"]]))
            .collect();
        compared.set(compared.get() + served.len());
        prop_assert_eq!(served, fresh_check(folder.path(), &buffer), "{}", buffer.text);
        Ok(())
    });
    outcome.unwrap();
    assert!(compared.get() > 40);
}

fn fresh_check(folder: &std::path::Path, buffer: &Buffer) -> Vec<Value> {
    std::fs::write(folder.join("notes.tex"), &buffer.text).unwrap();
    let output = Command::new(SERVER)
        .args(["check", "--format", "json", "notes.tex"])
        .current_dir(folder)
        .output()
        .unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let from_zero = |place: &Value| json!({"line": place["line"].as_u64().unwrap() - 1, "character": place["column"].as_u64().unwrap() - 1});
    let convert = |it: &Value| {
        let range = json!({"start": from_zero(&it["range"]["start"]), "end": from_zero(&it["range"]["end"])});
        json!([range, it["code"], it["message"]])
    };
    report["diagnostics"].as_array().unwrap().iter().map(convert).collect()
}
