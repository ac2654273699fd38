// Joins what `analyze` and `generate` load into a few files. Node.js takes longer to find and read seventy small modules
// than to open a language and answer a word, and each worker thread reads them again.
import { readFileSync, writeFileSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { build, transform } from "esbuild";
import { packageRoot } from "../dist/node/files.js";

const FOLDER = "cli/lookup";
/** These hold classes, state or paths that the rest of the program must see too, so they are not copied. */
const SHARED = ["errors.js", "cli/io/terminal.js", "node/files.js", "runtime/crc32.js", "text/decode.js"];

const keepApart = {
  name: "keep apart",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const module = relative(join(packageRoot, "src"), join(resolveDir, path)).replaceAll(sep, "/");
      return SHARED.includes(module) ? { path: posix.relative(FOLDER, module), external: true } : undefined;
    });
  },
};

const { outputFiles, metafile } = await build({
  absWorkingDir: packageRoot,
  entryPoints: [`src/${FOLDER}/stream.ts`, `src/${FOLDER}/worker.ts`],
  outdir: `dist/${FOLDER}`,
  chunkNames: "bundled-[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  plugins: [keepApart],
  write: false,
  metafile: true,
  logLevel: "warning",
});

// esbuild turns each top-level `const` into `var`, and lookup's loops are slower without their constants.
const sources = Object.keys(metafile.inputs).map((file) => readFileSync(join(packageRoot, file), "utf8"));
const variables = sources.flatMap((source) => source.match(/(?<=^(?:export )?let )\w+/gm) ?? []);
const constant = new RegExp(String.raw`^var (?!(?:${variables.join("|")})\d* )(?=\w+ = |[{[])`, "gm");
for (const { path, text } of outputFiles) {
  const restored = text.replace(constant, "const ");
  await transform(restored, { logOverride: { "assign-to-constant": "error" } });
  writeFileSync(path, restored);
}
