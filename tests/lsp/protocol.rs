//! The protocol as real clients speak it.

use serde_json::{Value, json};

use crate::client::{Buffer, Client, course, file_uri};
use crate::{RIGHT, UNTITLED, WRONG};

const SQUARE: &str = r"$\int x\,dx = x^2 + C$";

fn range(start: (u64, u64), end: (u64, u64)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}

/// Enough different integrals to keep a check running while other messages arrive.
fn long_document() -> String {
    (2..3_000).map(|n| format!("$\\int_0^1 \\sin({n}x)e^x\\,dx = {n}$\n\n")).collect()
}

#[test]
fn positions_are_in_the_first_encoding_that_the_client_offers() {
    for (encoding, width) in [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)] {
        let general = json!({"positionEncodings": ["ebcdic", encoding, "utf-16"]});
        let mut client = Client::with(json!({"capabilities": {"general": general}}));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        let mut buffer = client.open(UNTITLED, &format!("é😀{SQUARE}"));
        let column = width + SQUARE.find("x^2").unwrap() as u64;
        assert_eq!(client.diagnostics(&buffer)[0]["range"]["start"]["character"], column);
        client.change(
            &mut buffer,
            json!({"range": range((0, column + 3), (0, column + 3)), "text": "/2"}),
        );
        assert!(client.diagnostics(&buffer).is_empty());
    }
}

#[test]
fn a_range_inside_a_surrogate_pair_or_past_the_end_is_clamped() {
    let mut client = Client::plain();
    let mut buffer = client.open(UNTITLED, "😀\r\n\r\n");
    client.change(&mut buffer, json!({"range": range((0, 1), (0, 900)), "text": SQUARE}));
    client.change(&mut buffer, json!({"range": range((70, 3), (90, 0)), "text": SQUARE}));
    let starts: Vec<Value> =
        client.diagnostics(&buffer).iter().map(|it| it["range"]["start"].clone()).collect();
    assert_eq!(starts, [json!({"line": 0, "character": 14}), json!({"line": 2, "character": 14})]);
    let beyond =
        json!({"textDocument": {"uri": UNTITLED}, "position": {"line": 99, "character": 99}});
    assert_eq!(client.request("textDocument/hover", beyond), Value::Null);
}

#[test]
fn only_the_protocols_line_ends_end_a_line() {
    let mut client = Client::plain();
    let buffer = client.open(UNTITLED, &format!("a\r\nb\rc\u{2028}d\u{c}e\u{85}\n{WRONG}"));
    assert_eq!(client.diagnostics(&buffer)[0]["range"]["start"]["line"], 3);
}

#[test]
fn odd_uris_come_back_as_they_were_sent() {
    let folder = course(&[]);
    let files = ["a[1].tex", "a%5b2%5D.tex", "żółć 100%.tex", "a/../b.md"]
        .map(|it| file_uri(folder.path(), it));
    let others = [UNTITLED, "vscode-notebook-cell:/a.ipynb#W0", "file://", "no scheme"];
    let mut client = Client::plain();
    for uri in files.iter().map(String::as_str).chain(others) {
        let mut buffer = client.open(uri, RIGHT);
        client.replace(&mut buffer, "{1}{3}", "{1}{9}");
        assert_eq!(client.diagnostics(&buffer).len(), 1, "{uri}");
    }
}

#[test]
fn text_that_is_not_unicode_and_messages_that_are_not_json_cost_nothing_else() {
    let mut client = Client::plain();
    client.send_bytes(b"{not json");
    for (uri, odd) in [("untitled:a", &br"\ud83d"[..]), ("untitled:b", b"\xff")] {
        let item =
            json!({"uri": uri, "languageId": "latex", "version": 1, "text": format!("@{SQUARE}")});
        let message = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": item}}).to_string();
        let (before, after) = message.split_once('@').unwrap();
        client.send_bytes(&[before.as_bytes(), odd, after.as_bytes()].concat());
        assert_eq!(client.published(uri, json!(1))[0]["range"]["start"]["character"], 15);
    }
}

#[test]
fn unknown_methods_and_documents_are_answered() {
    let mut client = Client::plain();
    let mut unopened = Buffer { uri: UNTITLED.into(), text: RIGHT.into(), version: 1 };
    client.replace(&mut unopened, "3", "9");
    assert_eq!(client.hover(&unopened, "x^2"), "");
    for (method, code) in [("no/such", -32601), ("textDocument/hover", -32602)] {
        let id = client.ask(method, json!({}));
        assert_eq!(client.response(id)["error"]["code"], code);
    }
}

#[test]
fn settings_may_never_come_or_come_empty_or_come_late() {
    let workspace = json!({"configuration": true, "inlayHint": {"refreshSupport": true}});
    let mut client = Client::with(json!({"capabilities": {"workspace": workspace}}));
    let buffer = client.open(UNTITLED, RIGHT);
    client.message("workspace/configuration");
    assert_eq!(client.hints(&buffer).len(), 1);
    for answer in [
        json!([]),
        json!([null]),
        json!([{}]),
        json!([{"inlayHints": "no"}]),
        json!([{"inlayHints": false}]),
    ] {
        assert_eq!(client.hints(&buffer).len(), 1);
        client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
        let question = client.message("workspace/configuration");
        client.send(json!({"id": question["id"], "result": answer}));
    }
    client.message("workspace/inlayHint/refresh");
    assert!(client.hints(&buffer).is_empty());
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"integrand": {"inlayHints": true}}}),
    );
    assert_eq!(client.hints(&buffer).len(), 1);
}

#[test]
fn diagnostics_are_pushed_or_pulled_but_never_both() {
    let document = json!({"textDocument": {"uri": UNTITLED}});
    let both = json!({"textDocument": {"diagnostic": {}, "publishDiagnostics": {}}});
    let mut client = Client::with(json!({"capabilities": both}));
    assert!(client.capabilities["diagnosticProvider"].is_null());
    let buffer = client.open(UNTITLED, WRONG);
    let pushed = client.diagnostics(&buffer);
    assert_eq!(pushed.len(), 1);

    let mut client = Client::with(json!({"capabilities": {"textDocument": {"diagnostic": {}}}}));
    assert!(client.capabilities["diagnosticProvider"].is_object());
    let mut buffer = client.open(UNTITLED, WRONG);
    assert_eq!(
        client.request("textDocument/diagnostic", document.clone()),
        json!({"kind": "full", "items": pushed})
    );
    client.replace(&mut buffer, "{1}{9}", "{1}{3}");
    assert_eq!(client.request("textDocument/diagnostic", document)["items"], json!([]));
    assert!(client.unread.is_empty(), "{:?}", client.unread);
}

#[test]
fn a_waiting_request_can_be_cancelled_and_is_overtaken() {
    let capabilities = json!({"textDocument": {"diagnostic": {}}});
    let options = json!({"typingPause": 60_000});
    let mut client =
        Client::with(json!({"capabilities": capabilities, "initializationOptions": options}));
    let mut buffer = client.open(UNTITLED, RIGHT);
    client.replace(&mut buffer, "{1}{3}", "{1}{9}");
    let document = json!({"textDocument": {"uri": UNTITLED}});
    let waiting: Vec<u64> =
        (0..20).map(|_| client.ask("textDocument/diagnostic", document.clone())).collect();
    assert!(client.hover(&buffer, "x^2").contains("Antiderivative"));
    client.notify("$/cancelRequest", json!({"id": waiting[0]}));
    assert_eq!(client.response(waiting[0])["error"]["code"], -32800);
    client.replace(&mut buffer, "{1}{9}", "{1}{3}");
    assert_eq!(client.response(waiting[1])["error"]["code"], -32801);
}

#[test]
fn a_hover_and_an_action_overtake_a_running_check() {
    let mut client = Client::plain();
    let buffer = client.open(
        UNTITLED,
        &format!("$\\int \\frac{{dx}}{{x^2-1}}$\n\\section{{Long}}\n{}", long_document()),
    );
    assert!(client.hover(&buffer, "x^2").contains("Partial fractions"));
    assert!(!client.actions(&buffer, &buffer.cursor("x^2"), json!({"diagnostics": []})).is_empty());
    assert!(client.unread.is_empty(), "the check ended first");
}

#[test]
fn a_burst_of_a_thousand_edits_ends_in_the_right_diagnostics() {
    let mut client = Client::plain();
    let mut buffer = client.open(UNTITLED, RIGHT);
    for count in 0..1_000 {
        client.splice(&mut buffer, 0, 0, if count % 2 == 0 { "é" } else { "\n" });
    }
    client.replace(&mut buffer, "{1}{3}", "{1}{9}");
    assert_eq!(client.diagnostics(&buffer)[0]["range"]["start"]["line"], 500);
    let versions: Vec<u64> =
        client.unread.iter().filter_map(|it| it["params"]["version"].as_u64()).collect();
    assert!(versions.is_sorted());
}

#[test]
fn a_formula_past_every_limit_costs_only_itself() {
    let mut client = Client::plain();
    let nested = format!("$\\int {}x{}\\,dx = x$", "{".repeat(100_000), "}".repeat(100_000));
    let huge = r"$\int \frac{dx}{(x^2+x+1)^{999999999}} = 9^{9^{9^9}}$";
    let buffer = client.open(UNTITLED, &format!("{nested}\n\n{huge}\n\n{WRONG}"));
    assert_eq!(client.diagnostics(&buffer).len(), 1);
    assert!(client.hover(&buffer, "x^2+x").contains("limit"));
    for needle in ["{x}", "x^2+x"] {
        assert!(!client.hover(&buffer, needle).contains("Antiderivative"));
        assert!(
            client.actions(&buffer, &buffer.cursor(needle), json!({"diagnostics": []})).is_empty()
        );
    }
}

#[test]
fn exit_ends_the_server_with_success_only_after_shutdown() {
    for (shuts_down, code) in [(true, 0), (false, 1)] {
        let mut client = Client::plain();
        client.open(UNTITLED, &long_document());
        if shuts_down {
            client.request("shutdown", Value::Null);
        }
        client.send(json!({"method": "exit"}));
        assert_eq!(client.exit_code(), Some(code));
    }
}

#[test]
fn a_closed_pipe_ends_the_server_even_while_a_request_waits() {
    let capabilities =
        json!({"workspace": {"configuration": true}, "textDocument": {"diagnostic": {}}});
    let mut client = Client::with(json!({"capabilities": capabilities}));
    client.open(UNTITLED, &long_document());
    client.ask("textDocument/diagnostic", json!({"textDocument": {"uri": UNTITLED}}));
    client.close_input();
    assert_eq!(client.exit_code(), Some(1));
}
