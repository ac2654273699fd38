// Joins what `analyze`, `generate` and `test` load into a few files. Node.js takes longer to find and read seventy small
// modules than to open a language and answer a word, and each worker thread reads them again.
import { readFileSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { build, transform } from "esbuild";
import { compilerChecksum } from "../dist/node/cache.js";
import { packageRoot, writeAtomically } from "../dist/node/files.js";

/** These hold classes, state or paths that the rest of the program must see too, or are bundles, so they are not copied. */
const SHARED = [
  "errors.js",
  "cli/io/terminal.js",
  "dsl/chevrotain.js",
  "node/cache.js",
  "node/files.js",
  "runtime/crc32.js",
  "text/decode.js",
];

const keepApart = (folder) => ({
  name: "keep apart",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const module = relative(join(packageRoot, "src"), join(resolveDir, path)).replaceAll(sep, "/");
      return SHARED.includes(module) ? { path: posix.relative(folder, module), external: true } : undefined;
    });
  },
});

/** Replaces these modules of a folder. `chunks` is where the code goes that they share, or load only when needed. */
async function bundle(folder, names, chunks) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: packageRoot,
    entryPoints: names.map((name) => `src/${folder}/${name}.ts`),
    outdir: `dist/${folder}`,
    chunkNames: `${chunks}/bundled-[hash]`,
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    plugins: [keepApart(folder)],
    write: false,
    metafile: true,
    logLevel: "warning",
  });

  // esbuild turns each top-level `const` into `var`, and loops are slower without their constants.
  const sources = Object.keys(metafile.inputs).map((file) => readFileSync(join(packageRoot, file), "utf8"));
  const variables = sources.flatMap((source) => source.match(/(?<=^(?:export )?let )\w+/gm) ?? []);
  const constant = new RegExp(String.raw`^var (?!(?:${variables.join("|")})\d* )(?=\w+ = |[{[])`, "gm");
  for (const { path, text } of outputFiles) {
    const restored = text.replace(constant, "const ");
    await transform(restored, { logOverride: { "assign-to-constant": "error" } });
    writeAtomically(path, restored);
  }
}

await bundle("cli/lookup", ["stream", "worker"], ".");
// Every file in cli/commands is taken for a command.
await bundle("cli/commands", ["test"], "../testing");

const cacheModule = join(packageRoot, "dist/node/cache.js");
const summed = readFileSync(cacheModule, "utf8").replace(/(?<=^let compiler = )undefined/m, `"${compilerChecksum()}"`);
writeAtomically(cacheModule, summed);
