//! The report in each format.

use serde_json::json;

use crate::course::{Course, RIGHT, WRONG, assert_holds, text};

fn report(format: &str) -> String {
    let notes = format!("\\section{{Całki}}\n{RIGHT}\nTeż: {WRONG}");
    Course::of(&[("a, b.tex", &notes)]).run(&["check", "--format", format]).stdout
}

#[test]
fn human() {
    let report = report("human");
    assert_holds(&report, "error[wrong-antiderivative]: ");
    assert_holds(&report, "--> a, b.tex:4:");
    assert_holds(&report, &format!("4 | Też: {WRONG}"));
    assert!(report.ends_with("2 steps in 1 file: 1 verified, 1 wrong, 0 unchecked.\n"));
}

#[test]
fn one_line_a_finding() {
    let (concise, github) = (report("concise"), report("github"));
    assert!(concise.starts_with("a, b.tex:4:") && concise.lines().count() == 1, "{concise}");
    assert_holds(&concise, ": error[wrong-antiderivative]: ");
    assert!(github.starts_with("::error file=a%2C b.tex,line=4,endLine=4,col="), "{github}");
    assert_holds(&github, ",title=wrong-antiderivative::");
}

#[test]
fn json_places_steps_by_characters() {
    let report: serde_json::Value = report("json").parse().unwrap();
    let range = |start, end| json!({"start": {"line": 4, "column": start}, "end": {"line": 4, "column": end}});
    let step = json!({
        "path": "a, b.tex", "left": range(9, 30), "right": range(33, 66), "kind": "antiderivative",
        "verdict": "wrong", "evidence": "exact", "reason": null, "detail": null,
    });
    assert_eq!(report["steps"][1], step);
    let diagnostic = &report["diagnostics"][0];
    assert_eq!(
        (text(&diagnostic["code"]), text(&diagnostic["severity"])),
        ("wrong-antiderivative", "error")
    );
    let column =
        |end: &str| diagnostic["fix"]["range"][end]["column"].as_u64().unwrap() as usize - 6;
    let mut repaired = WRONG.to_owned();
    repaired.replace_range(column("start")..column("end"), text(&diagnostic["fix"]["text"]));
    assert_eq!(repaired, RIGHT);
}

#[test]
fn sarif() {
    let log: serde_json::Value = report("sarif").parse().unwrap();
    let result = &log["runs"][0]["results"][0];
    assert_eq!((text(&log["version"]), text(&result["ruleId"])), ("2.1.0", "wrong-antiderivative"));
    let location = &result["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"]["uri"], "a%2C%20b.tex");
    assert_eq!(location["region"]["startLine"], 4);
}

#[test]
fn html_is_complete_and_fetches_nothing() {
    let page = report("html");
    assert_holds(
        &page,
        "a, b.tex</a></td><td>1</td><td>0</td><td>0</td><td>1</td><td>1</td><td>0</td>",
    );
    assert_holds(&page, r#"<span class="section">Całki</span>"#);
    for part in ["<mark>", "Stated</figcaption>", "Corrected</figcaption>", "class=\"witness\""] {
        assert_holds(&page, part);
    }
    assert_eq!(page.matches(r#"<figure class="plot"><svg"#).count(), 1);
    assert_eq!(page.matches(r#""><svg xmlns"#).count(), 2, "both formulas are typeset");
    assert_eq!(page.matches("href=\"").count(), page.matches("href=\"#").count());
    assert!(["<script", "src=", "url(", "@import"].iter().all(|it| !page.contains(it)));
}

#[test]
fn the_authors_text_stays_text() {
    let trap = "<script>alert(1)</script> \x1B[2J\u{9B}2J\u{202E} ##[error]";
    let formula = WRONG.replace(" + C", &format!(" % {trap}\n + C % {trap}\n"));
    let notes = format!("\\section{{{trap}}}\n{trap} {formula}");
    let name = if cfg!(unix) { "\n::warning::<script>\x1B[2J.tex" } else { "a.tex" };
    let course = Course::of(&[(name, &notes)]);
    let formats = ["human", "concise", "json", "github", "sarif", "html"];
    for flag in formats.map(|it| format!("--format={it}")).into_iter().chain(["--diff".into()]) {
        let ran = course.run(&["check", &flag]);
        let output = ran.stdout + &ran.stderr;
        assert_eq!(ran.status, 1, "{output}");
        assert!(
            !output.contains(['\x1B', '\u{9B}', '\u{202E}']) && !output.contains("##["),
            "{output}"
        );
        assert!(!output.lines().any(|line| line.trim_start().starts_with("::warning")), "{output}");
        assert!(!flag.ends_with("html") || !output.contains("<script"), "{output}");
    }
}
