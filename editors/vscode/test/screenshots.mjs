// Takes the README's screenshots into the folder that the argument names.

import * as path from "node:path";

import { withWorkbench } from "./workbench.mjs";

for (const theme of ["Dark", "Light"]) {
  const settings = {
    "workbench.colorTheme": `Default ${theme} Modern`,
    "workbench.activityBar.location": "hidden",
    "editor.hover.above": false,
    "editor.fontSize": 15,
    "editor.lightbulb.enabled": "off",
    "security.workspace.trust.enabled": false,
  };
  await withWorkbench(settings, async (editor) => {
    await editor.page.setViewportSize({ width: 900, height: 740 });
    await editor.see(".squiggly-error");
    await editor.see(".view-line", "✓");
    await editor.run("View: Close Primary Side Bar");
    await editor.run("View: Focus Problems");
    await editor.see(".markers-panel .monaco-list-row", "wrong-antiderivative");
    const panel = await (await editor.see(".part.panel")).boundingBox();
    await editor.page.mouse.move(450, (panel?.y ?? 0) - 2);
    await editor.page.mouse.down();
    await editor.page.mouse.move(450, 605, { steps: 5 });
    await editor.page.mouse.up();
    await editor.run("View: Focus Active Editor Group");
    await editor.goTo(17, 17);
    await editor.hover("img");
    const file = path.join(process.argv[2] ?? ".", `vscode-${theme.toLowerCase()}.png`);
    await editor.page.screenshot({ path: file });
  });
}
