// Builds integrand-TARGET.vsix with the server inside.
//
//   npm run package [-- --server BINARY] [--target linux-x64] [--out FILE]
//
// Without --server it builds the server with cargo. The target defaults to this platform.

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const extension = fileURLToPath(new URL("..", import.meta.url));
const repository = path.join(extension, "..", "..");
const { values } = parseArgs({
  options: {
    server: { type: "string" },
    target: { type: "string", default: `${process.platform}-${process.arch}` },
    out: { type: "string" },
  },
});
const name = values.target.startsWith("win32") ? "integrand.exe" : "integrand";

bundleServer(values.server ? fromCaller(values.server) : buildServer());
const { metafile } = await build({
  absWorkingDir: extension,
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
writeLicences(Object.keys(metafile.inputs));
await createVSIX({
  cwd: extension,
  target: values.target,
  packagePath: fromCaller(values.out ?? `integrand-${values.target}.vsix`),
  dependencies: false,
  allowMissingRepository: true,
});

/** npm runs a script in the package's folder, but a path is meant from where it was typed.
 * @param {string} file */
function fromCaller(file) {
  return path.resolve(process.env.INIT_CWD ?? ".", file);
}

function buildServer() {
  const target = path.join(repository, "target");
  const cargo = ["build", "--release", "--locked", "-p", "integrand", "--target-dir", target];
  execFileSync("cargo", cargo, { cwd: repository, stdio: "inherit" });
  return path.join(target, "release", name);
}

/** @param {string} binary */
function bundleServer(binary) {
  const folder = path.join(extension, "server");
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  fs.copyFileSync(binary, path.join(folder, name));
  fs.chmodSync(path.join(folder, name), 0o755);
}

/** One file with our licences and those of the packages in the bundle.
 * @param {string[]} inputs */
function writeLicences(inputs) {
  const packages = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const folders = [repository, ...[...new Set(packages)].map((own) => path.join(extension, own))];
  const texts = folders.flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((file) => /^licen[sc]e/i.test(file))
      .map((file) => {
        const owner = folder === repository ? "integrand" : path.basename(folder);
        return `== ${owner}: ${file}\n\n${fs.readFileSync(path.join(folder, file), "utf8")}`;
      }),
  );
  fs.writeFileSync(path.join(extension, "LICENSE.txt"), texts.join("\n\n"));
}
