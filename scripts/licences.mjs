import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../dist/node/files.js";

/** The licences of the packages that esbuild took files from, which ask to go with them. */
export function licencesOf(...builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...packages].sort().flatMap((path) =>
    readdirSync(join(packageRoot, path))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `== ${path.split("node_modules/").at(-1)} ==\n\n${readFileSync(join(packageRoot, path, name))}`),
  );
}
