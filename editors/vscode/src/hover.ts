import * as vscode from "vscode";

const PICTURE = /(?<=data:image\/svg\+xml;base64,)[A-Za-z0-9+/=]+/g;

const INK: Record<vscode.ColorThemeKind, string> = {
  [vscode.ColorThemeKind.Light]: "#1f1f1f",
  [vscode.ColorThemeKind.Dark]: "#e4e4e4",
  [vscode.ColorThemeKind.HighContrast]: "#ffffff",
  [vscode.ColorThemeKind.HighContrastLight]: "#000000",
};

/** Colours a hover's pictures for the theme, since an image cannot inherit the text's colour. */
export function inThemeColour(hover: vscode.Hover | null | undefined): vscode.Hover | undefined {
  const ink = INK[vscode.window.activeColorTheme.kind];
  for (const part of hover?.contents ?? []) {
    if (part instanceof vscode.MarkdownString) {
      part.value = part.value.replace(PICTURE, (svg) =>
        btoa(atob(svg).replaceAll("currentColor", ink)),
      );
    }
  }
  return hover ?? undefined;
}
