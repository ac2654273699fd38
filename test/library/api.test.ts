import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import * as mlfst from "../../src/index.js";
import { packLanguage, unpackLanguage } from "../../src/library/pack.js";
import { ENV, ROOT, scratch } from "../support/cli.js";

const manual = readFileSync(join(ROOT, "docs/library.md"), "utf8");

test("the manual names everything that is exported", () => {
  expect(Object.keys(mlfst).filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});

test("the manual's examples pass the type checker, and give what their comments say", () => {
  const folder = scratch({ "package.json": '{ "type": "module" }' });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/mlfst"));
  symlinkSync(join(ROOT, "node_modules/@types"), join(folder, "node_modules/@types"));
  const names = Array.from(manual.matchAll(/```ts\n([^]*?)```/g), ([, code], i) => {
    const checked = code.replace(/^(.+); \/\/ → (.+)$/gm, "assert.deepEqual($1, $2);");
    writeFileSync(join(folder, `example${i}.ts`), `import assert from "node:assert/strict";\n${checked}`);
    return `example${i}`;
  });
  expect(names.length).toBeGreaterThan(5);
  writeFileSync(join(folder, "all.ts"), names.map((name) => `await import("./${name}.js");\n`).join(""));

  const run = (program: string, args: string) => {
    const { stdout, stderr, status } = spawnSync(program, args.split(" "), { cwd: folder, env: ENV, encoding: "utf8" });
    expect(`${stdout}${stderr}exit ${status}`).toBe("exit 0");
  };
  run(join(ROOT, "node_modules/.bin/tsc"), "--strict --module nodenext --target es2022 --types node all.ts");
  run(process.execPath, "all.js");
});

test("importing the package loads neither the parser nor any large library", () => {
  const { inputs } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: ["dist/index.js"],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "esm",
    // As Node itself resolves "#platform".
    conditions: [],
    packages: "external",
  }).metafile;
  const loaded = new Set(["dist/index.js"]);
  for (const file of loaded)
    for (const { path, kind } of inputs[file]?.imports ?? []) if (kind === "import-statement") loaded.add(path);
  expect(loaded).toContain("dist/node/languages.js");
  expect([...loaded].filter((path) => !/^(?:dist\/|node:)/.test(path))).toEqual(["fastest-levenshtein", "papaparse"]);
  expect([...loaded].filter((path) => /embedded|compiler\/compile|dsl\/mlfst\/(?:lexer|parser)/.test(path))).toEqual(
    [],
  );
});

test("a packed language has the bytes of its build", () => {
  const read = (file: string) => new Uint8Array(readFileSync(join(ROOT, "compiled/kn", file)));
  const unpacked = unpackLanguage(packLanguage(read), "kn");
  expect(Buffer.compare(unpacked.analyzer.toBytes(), read("analyzer.mlt"))).toBe(0);
  expect(unpacked.resource("samples.json")).toEqual(read("resources/samples.json"));
});
