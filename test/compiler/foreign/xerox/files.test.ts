// What the text cases cannot show: binary files, encodings, limits, the cache, and the command line.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isInstalled, mlfst, scratch } from "../../../support/cli.js";
import { build, faults, outputs } from "../../../support/grammar.js";

const LEXC = "Multichar_Symbols +Pl\nLEXICON Root\nçay N ; ! tea\nLEXICON N\n+Pl:lar # ;";

test("a file gives the same bytes however it was saved", () => {
  const script = 'read lexc a.lexc\ndefine L\nregex L .o. ç -> "ch" ;';
  const ways = [
    (text: string) => text,
    (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    (text: string) => new Uint8Array(Buffer.from(`\ufeff${text}`, "utf16le")),
  ];
  const [clean, ...others] = ways.map((save) => build({ "a.xfst": save(script), "a.lexc": save(LEXC) }).transducer);
  expect(outputs(clean.generate("çay+Pl"))).toEqual(["chaylar"]);
  for (const other of others) expect(other.toBytes()).toEqual(clean.toBytes());
});

test.each([
  [`regex ${"[".repeat(5000)}a${"]".repeat(5000)} ;`, "brackets nest deeper than the limit"],
  [`regex a${"*".repeat(5000)} ;`, "nest deeper than the limit"],
  [`regex ${"a | b - ".repeat(5000)} c ;`, "nest deeper than the limit"],
  ["regex [a|b]* a [a|b]^30 ;", "grows past the limit"],
])("a limit is named (%#)", (script, message) => {
  expect(faults({ "a.xfst": script }, { maxStates: 10_000 })[0].message).toContain(message);
});

test("a compiled transducer's unknown symbol stands for the letters of whatever reads it", () => {
  const stored = build({ "a.regex": "[ ?:x | a ]*" }).transducer.toBytes();
  for (const entry of [{ "main.mlfst": 'abc || "<a.mlt>"' }, { "main.xfst": 'regex {abc} .o. @"a.mlt" ;' }])
    expect(outputs(build({ ...entry, "a.mlt": stored }).transducer.generate("abc")).sort()).toEqual(["axx", "xxx"]);
});

test.skipIf(!isInstalled("foma"))("foma's saved definitions are loaded", () => {
  const cwd = scratch();
  spawnSync("foma", ["-e", "define R a -> b ;", "-e", "define W {cat} ;", "-e", "save defined d.bin", "-s"], { cwd });
  const files = { "a.foma": "load defined d.bin\nregex W .o. R ;", "d.bin": readFileSync(join(cwd, "d.bin")) };
  expect(outputs(build(files).transducer.generate("cat"))).toEqual(["cbt"]);
});

test("the command line takes several lexc files, a dialect and a target, and sees a new file", () => {
  const cwd = scratch({
    "a.lexc": LEXC,
    "b.lexc": "+Pl:s Nowhere ;",
    "a.foma": "define First {one} ;\ndefine Last {two} ;",
    "main.mlfst": '"<a.lexc, more/*.lexc>"',
    "more/1.lexc": "+Pl:1 # ;",
  });
  const results = (args: string[], input: string) => {
    expect(mlfst(["compile", ...args, "-o", "out.mlt"], { cwd }).status).toBe(0);
    return JSON.parse(mlfst(["generate", "-t", "out.mlt", "--format", "jsonl"], { cwd, input }).stdout).results.length;
  };
  expect(results(["a.lexc", "b.lexc", "--dialect", "foma"], "çay+Pl")).toBe(2);
  expect(results(["a.foma", "--target", "First"], "one")).toBe(1);
  expect(results(["main.mlfst"], "çay+Pl")).toBe(2);
  writeFileSync(join(cwd, "more/2.lexc"), "+Pl:2 # ;");
  expect(results(["main.mlfst"], "çay+Pl")).toBe(3);
});
