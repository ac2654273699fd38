import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { compileGrammar, readGrammar } from "../src/compiler/compile.js";
import { checkExample } from "../src/compiler/lint/examples.js";
import { fileHost } from "../src/node/host.js";
import { casesOfGrammar } from "../src/workbench/test/cases.js";
import { normalizerOf } from "../src/workbench/lookups.js";
import { checkCases } from "../src/workbench/test/run-tests.js";
import { ENV, MAIN, ROOT, scratch } from "./support/cli.js";
import { fencesOf } from "./support/markdown.js";

const fencesIn = (page: string) => fencesOf(readFileSync(join(ROOT, page), "utf8"));

const pages = globSync(["README.md", "docs/*.md"], { cwd: ROOT }).sort();
const hasCommands = (page: string) => fencesIn(page).some(({ language }) => language === "console");

test.each(pages)("the links of %s lead to files and headings that exist", (page) => {
  const anchorsOf = (file: string) =>
    (readFileSync(file, "utf8").match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const path = join(ROOT, page);
  const links =
    readFileSync(path, "utf8")
      .replace(/```[^]*?```|`[^`]*`/g, "")
      .match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  const broken = links.filter((link) => {
    const [name, anchor] = link.split("#");
    const file = name ? join(dirname(path), name) : path;
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken).toEqual([]);
});

const grammars = pages
  .flatMap((page) => fencesIn(page).map((fence) => ({ ...fence, place: `${page}:${fence.line}` })))
  .filter(({ language }) => language === "mlfst");

test.each(grammars)("the grammar at $place compiles and passes its tests", ({ text }) => {
  const grammar = readGrammar(join(scratch({ "example.mlfst": text }), "example.mlfst"), { host: fileHost });
  const { session } = grammar;
  const cases = casesOfGrammar(grammar);
  if (grammar.result || cases.length > 0) {
    const { transducer } = compileGrammar(grammar);
    expect(checkCases({ transducer, normalize: normalizerOf() }, cases)).toEqual([]);
  } else for (const example of session.examples) checkExample(session, example);
  expect(session.reporter.diagnostics).toEqual([]);
});

// A block with a title is a file to save, or a change to one, and a console block is run.
test.each(pages.filter(hasCommands))("the commands of %s print what it shows", (page) => {
  const cwd = scratch();
  const run = (command: string) => {
    const script = `mlfst() { "$NODE" "$MAIN" "$@"; }; { ${command}; } 2>&1`;
    return spawnSync("sh", ["-c", script], { cwd, env: { ...ENV, NODE: process.execPath, MAIN }, encoding: "utf8" })
      .stdout;
  };
  for (const { language, title, text, line } of fencesIn(page)) {
    if (language === "console") {
      const transcript = text.match(/^\$ .*\n/gm)!.map((typed) => typed + run(typed.slice(2, -1)));
      expect(transcript.join(""), `${page}:${line}`).toBe(text);
    } else if (language === "diff") {
      const side = (other: string) => text.replace(new RegExp(`^\\${other}.*\n`, "gm"), "").replace(/^./gm, "");
      const parts = `\n${readFileSync(join(cwd, title!), "utf8")}`.split(`\n${side("+")}`);
      expect(parts, `${page}:${line} must match one place`).toHaveLength(2);
      writeFileSync(join(cwd, title!), parts.join(`\n${side("-")}`).slice(1));
    } else if (title) writeFileSync(join(cwd, title), text);
  }
});
