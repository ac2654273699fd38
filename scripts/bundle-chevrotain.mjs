// Makes dist/dsl/chevrotain.js one file, so that the commands that parse start sooner.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../dist/node/files.js";
import { licencesOf } from "./licences.mjs";

const bundle = await build({
  absWorkingDir: packageRoot,
  entryPoints: ["src/dsl/chevrotain.ts"],
  outfile: "dist/dsl/chevrotain.js",
  bundle: true,
  format: "esm",
  metafile: true,
  logLevel: "warning",
});
writeFileSync(join(packageRoot, "dist/dsl/chevrotain-licences.txt"), licencesOf(bundle).join("\n\n"));
