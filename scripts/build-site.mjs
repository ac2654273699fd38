// Bundles the playground into dist/site. `mlfst serve` adds the languages.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../dist/node/files.js";
import { dataScript } from "../dist/service/catalogue.js";
import { licencesOf } from "./licences.mjs";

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

const licences = [readFileSync(join(packageRoot, "LICENSE")), ...licencesOf(page, workers)];
writeFileSync(join(site, "licences.txt"), licences.join("\n\n"));
