#!/usr/bin/env python3
"""Check a course's SARIF report against the schema, and its HTML report in Chromium."""

import argparse
import html
import importlib
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

# Holds the report in a frame, whose own policy forbids scripts, and measures what was drawn.
PROBE = """<!DOCTYPE html><iframe src="report.html" width="1200" height="900"></iframe><script>
onload = () => {
  const page = frames[0].document;
  const drawn = (selector) =>
    [...page.querySelectorAll(selector)].filter((it) => it.getBBox().width > 0).length;
  document.body.textContent = JSON.stringify({
    findings: page.querySelectorAll("article").length,
    marked: page.querySelectorAll("article pre mark").length,
    typeset: drawn(".stated svg"),
    plots: drawn(".plot path.found"),
    errors: [...page.querySelectorAll("td:nth-child(2)")].reduce((n, it) => n + +it.textContent, 0),
    references: page.querySelectorAll("script, link, [src], [href]:not([href^='#'])").length,
    overflows: page.documentElement.scrollWidth > 1200,
  });
};
</script>"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("course")
    parser.add_argument("--sarif-schema", type=Path, required=True)
    args = parser.parse_args()

    def report(form: str) -> bytes:
        command = [args.binary, "check", "--format", form, args.course]
        return subprocess.run(command, capture_output=True, check=False).stdout

    expected = json.loads(report("json"))
    findings = len(expected["diagnostics"])
    assert findings > 0, "the course has no finding to show"

    sarif = json.loads(report("sarif"))
    importlib.import_module("jsonschema").validate(sarif, json.loads(args.sarif_schema.read_text()))
    assert len(sarif["runs"][0]["results"]) == findings
    print(f"SARIF: valid, {findings} results")

    seen = in_chromium(report("html"))
    print(f"HTML in Chromium: {seen}")
    assert seen["findings"] == seen["marked"] == findings
    assert seen["errors"] == expected["summary"]["errors"]
    assert seen["typeset"] >= seen["errors"] > 0 and seen["plots"] > 0
    assert not seen["references"] and not seen["overflows"]


def in_chromium(page: bytes) -> dict[str, int]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        Path(folder, "report.html").write_bytes(page)
        Path(folder, "probe.html").write_text(PROBE)
        command = [
            "chromium",
            *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
            *("--disable-background-networking", "--disable-component-update"),
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--allow-file-access-from-files",
            f"--user-data-dir={folder}/profile",
            *(["--no-sandbox"] if os.geteuid() == 0 else []),
            "--dump-dom",
            Path(folder, "probe.html").as_uri(),
        ]
        dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=90).stdout
    seen: dict[str, int] = json.loads(html.unescape(re.findall(r"<body>(.*)</body>", dom)[0]))
    return seen


if __name__ == "__main__":
    main()
