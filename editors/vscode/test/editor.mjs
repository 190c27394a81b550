// What an author sees and does in VS Code. Each test goes on from the one before.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";

import { course, withWorkbench, write } from "./workbench.mjs";

let passed = 0;

/** @param {string} name  @param {() => Promise<unknown>} body */
async function test(name, body) {
  await body();
  console.log(`ok      ${name}`);
  passed += 1;
}

// The workspace is never trusted, and asks for an executable that leaves a mark if it is run.
const mark = path.join(course, "mark");
const executable = path.join(course, "own-server");
write(executable, `#!/bin/sh\ntouch '${mark}'\n`);
write(path.join(course, ".vscode", "settings.json"), JSON.stringify({ "integrand.server.path": executable }));
write(path.join(course, "closed.tex"), String.raw`$\int 2x \, dx = x^3 + C$`);

await withWorkbench({ "workbench.colorTheme": "Default Dark Modern" }, async (editor) => {
  const { page } = editor;

  await test("a mistake is underlined, a result is ticked and the steps are counted", async () => {
    await editor.see(".squiggly-error");
    await editor.see(".view-line", "✓");
    await editor.counts(2, 1);
  });

  await test("an untrusted workspace does not choose the executable", async () => {
    await editor.see(".statusbar-item", "Restricted Mode");
    assert(!fs.existsSync(mark));
  });

  await test("the hover is typeset in light ink on a dark theme", async () => {
    await editor.goTo(17, 17);
    const picture = await editor.hover('img[src^="data:image/svg+xml"]');
    const { width, source } = await picture.evaluate(async (element) => {
      const image = /** @type {HTMLImageElement} */ (element);
      await image.decode();
      return { width: image.naturalWidth, source: image.src };
    });
    assert(width > 50);
    assert.match(atob(source.slice(source.indexOf(",") + 1)), /fill="#e4e4e4"/);
    await editor.see(".monaco-hover", /Factored denominator.*Partial fractions.*Antiderivative/s);
  });

  await test("the quick fix mends the slip", async () => {
    await editor.goTo(14, 40);
    await editor.act(/^(?!Ignore|Insert)/);
    await editor.counts(3, 0);
    await page.locator(".squiggly-error").waitFor({ state: "detached" });
  });

  await test("both insert actions write steps that verify", async () => {
    await editor.goTo(18, 14);
    await editor.act(/^Insert partial fractions$/);
    await editor.counts(4, 0);
    await editor.goTo(17, 17);
    await editor.act(/^Insert antiderivative$/);
    await editor.counts(5, 0);
    await editor.see(".view-line", String.raw`4\ln|x-1|`);
  });

  await test("the workspace check reaches files that are not open", async () => {
    await editor.run("Integrand: Check workspace");
    await editor.see(".notification-list-item", /2 files.*1 wrong/);
    await editor.see('.statusbar-item[aria-label*="Errors: 1"]');
  });

  await test("a restarted server forgets closed files and checks the open one", async () => {
    await editor.run("Integrand: Restart server");
    await editor.see('.statusbar-item[aria-label*="No Problems"]');
    await editor.counts(5, 0);
  });

  await test("a server that cannot start is explained", async () => {
    fs.rmSync(editor.bundledServer());
    await editor.run("Integrand: Restart server");
    await editor.see(".notification-list-item", "Integrand cannot start");
    await editor.see('.statusbar-item[aria-label*="not running"]');
  });
});

console.log(`vscode: ${passed} passed, 0 failed`);
