// Bundles the playground into dist/site. `mlfst serve` adds the languages.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../dist/node/files.js";
import { dataScript } from "../dist/server/catalogue.js";

const source = join(packageRoot, "src/playground");
const site = join(packageRoot, "dist/site");
rmSync(site, { recursive: true, force: true });

// Browsers refuse modules and worker files to a page that is opened from disk, so everything is a classic script.
const shared = {
  absWorkingDir: packageRoot,
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  outdir: site,
  entryNames: "[name]",
  metafile: true,
  logLevel: "warning",
};
const page = await build({
  ...shared,
  entryPoints: { app: join(source, "main.tsx") },
  loader: { ".woff2": "file" },
  assetNames: "[name]",
});
const workers = await build({
  ...shared,
  entryPoints: [join(source, "words/words-worker.ts"), join(source, "workbench/compiler-worker.ts")],
  write: false,
});
for (const { path, text } of workers.outputFiles) writeFileSync(path, dataScript(path.slice(site.length + 1), text));
for (const name of ["index.html", "icon.svg"]) copyFileSync(join(source, name), join(site, name));

// The fonts and libraries that went in ask that their licences go with them.
const inputs = Object.keys({ ...page.metafile.inputs, ...workers.metafile.inputs });
const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const licences = [...packages].sort().flatMap((path) =>
  readdirSync(join(packageRoot, path))
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `== ${path.split("node_modules/").at(-1)} ==\n\n${readFileSync(join(packageRoot, path, name))}`),
);
writeFileSync(join(site, "licences.txt"), [readFileSync(join(packageRoot, "LICENSE")), ...licences].join("\n\n"));
