import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compileGrammar, readGrammar } from "../../src/compiler/compile.js";
import { memoryHost } from "../../src/compiler/host.js";
import { readAtt } from "../../src/runtime/foreign/att.js";
import { freeze } from "../../src/runtime/freeze.js";
import { readSfstFile } from "../../src/runtime/foreign/sfst.js";
import { Transducer } from "../../src/runtime/transducer.js";
import { isInstalled, scratch } from "../support/cli.js";
import { sequences } from "../support/grammar.js";

const RUNS = Number(process.env.RUNS ?? 60);
const LEXICON = "ab\nb:c<x>:<>\nca<>:b  \n";
const WORDS = sequences(["a", "b", "c", "<x>"], 3).map((word) => word.join(""));
const PRELUDE = "#v# = ab\n#=r# = bc\n$=w$ = a | b:c c\n";

const pick = fc.constantFrom;
/** Fills the $0, $1… of one of the templates. */
const fill = (templates: string[], ...parts: fc.Arbitrary<string>[]) =>
  fc
    .tuple(pick(...templates), ...parts)
    .map(([template, ...values]) => template.replace(/\$(\d)/g, (_, i) => values[i]));

const range = pick("a", "b", "c", "<x>", "[ab]", "[a-c]", "[#v#]", "[c<x>]", "\\97");
const atom = fc.oneof(
  range,
  fill(
    ["$0:$1", "$0:<>", "<>:$0", "{$0$1}:{$2}", "{$0}:{$1$2}", "$0:{$1$2}", "{$0$1}:$2", "{}:{$0}"],
    range,
    range,
    range,
  ),
  pick(".", "a:.", ".:b", "<>", "[^a]", "[^bc]:a", '"words.lex"'),
);
const { acceptor, grouped, bare } = fc.letrec<Record<string, string>>((tie) => {
  const nested = (leaf: fc.Arbitrary<string>, branch: fc.Arbitrary<string>, maxDepth: number) =>
    fc.oneof({ maxDepth }, leaf, { arbitrary: branch, weight: 4 });
  const binary = ["$0 $1", "$0 | $1", "$0 & $1", "$0 - $1", "$0 || $1"];
  const unary = ["$0*", "$0+", "!$0", "^$0", "_ $0", "^_$0"];
  return {
    acceptor: nested(range, fill(["($0 $1)", "($0 | $1)", "($0)*", "($0)+"], tie("acceptor"), tie("acceptor")), 2),
    // What "?" does in SFST depends on the shape of its operand's automaton; a sequence always has the same shape.
    grouped: nested(
      atom,
      fill(
        [...binary, ...unary, "($0 $1)?", "$0 << c", "$0 << <>:<x>"].map((t) => `(${t})`),
        tie("grouped"),
        tie("grouped"),
      ),
      3,
    ),
    bare: nested(
      atom,
      fill([...binary, ...unary.map((t) => ` ${t} `), "$0 c? $1", "$0 << b "], tie("bare"), tie("bare")),
      3,
    ),
  };
});
const context = (side: fc.Arbitrary<string>) => fill(["$0 __ $1", "$0 __", "__ $1"], side, side);
const centre = pick(
  "a:b",
  "a:<>",
  "{ab}:{c}",
  "a:b | b:a",
  "{a}:{bc}",
  "a+ b:c",
  "[ab]:c",
  "{[#=r#]}:{[#=r#]a}",
  "<x>:<> a",
  "<>:c",
);
const pairContext = fc.oneof(acceptor, pick("a:b", ".", "b:.", "(c | a:b)", ".:b c"));

const FAMILIES: Record<string, fc.Arbitrary<string>> = {
  "regular operators": grouped,
  "precedence without parentheses": bare,
  variables: fill(
    ["$x$ = $0\n$y$ = $x$ $1\n$x$ = $y$ | $x$?\n$x$ - $1", "$x$ = $0\n$x$? $1", "$x$ = $0\n$y$ = $1\n$x$ $y$?"],
    grouped,
    grouped,
  ),
  // In SFST, [^…] takes in the names of the agreement variables used so far.
  "agreement variables": fill(
    ["$=w$ $0 $=w$", "[#=r#] $0 <>:[#=r#] | $1", "$x$ = ($=w$ [#=r#]:a)+ $0\n$x$ $=w$"],
    grouped,
    grouped,
  ).filter((program) => !program.includes("[^")),
  "two-level rules": fill(
    [
      "($0) $1 $2 $3 ($4)",
      "$1 $2 $3 ($4)",
      "($0) $1 $2 $3",
      "c ($0) $1 $2 $3 $4 | a",
      "(($0) $1 $2 $3) & (c $2 <> ($4))",
    ],
    ...[pairContext, pick("a", "[ab]", "c", "."), pick("<=", "=>", "<=>"), pick("b", "<>", "[bc]", "."), pairContext],
  ),
  "restriction and coercion": fill(
    ["($0) $1$2 ($3)", "($0) $1$2 ($3, $4)", "($0) $1$2 $3, $4"],
    ...[
      pick("a:b", "a", "a:b c", "c:<> | a:b", "b+"),
      pick("", "^", "_"),
      pick("<=", "=>", "<=>"),
      context(pairContext),
      context(pairContext),
    ],
  ),
  "replace rules": fill(
    ["($0) $1$2 ($3)", "$0 $1$2 $3", "($0) ^->$2 ()", "($0) _->$2 ()", "$4 || (($0) $1$2 ($3)) || (b:c ^-> (a __))"],
    ...[centre, pick("^->", "_->", "/->", "\\->"), pick("", "?"), context(acceptor), grouped],
  ),
};
const alphabet = pick("[abc<x>]", "[abc<x>] a:b c:<>", "[abc] a:b b:c <x>:<> <>:c");

describe.skipIf(!isInstalled("fst-compiler-utf8"))("against SFST (needs fst-compiler-utf8)", () => {
  const cwd = scratch({ "words.lex": LEXICON });

  function compareWithSfst(program: string) {
    writeFileSync(join(cwd, "main.fst"), program);
    // SFST takes far too long over a few programs, which are skipped.
    const run = spawnSync("fst-compiler-utf8", ["-q", "main.fst", "main.a"], { cwd, timeout: 4000 });
    fc.pre(run.status === 0);
    const grammar = readGrammar("main.fst", { host: memoryHost({ "main.fst": program, "words.lex": LEXICON }) });
    const { transducer } = compileGrammar(grammar);
    const { ws, evaluator } = grammar.session;
    const theirs = freeze(
      ws,
      readAtt(ws, spawnSync("fst-print", ["main.a"], { cwd, encoding: "utf8" }).stdout, "main.att"),
    );

    expect(freeze(ws, readSfstFile(ws, readFileSync(join(cwd, "main.a")), "main.a").fst)).toEqual(theirs);
    // Asked for SFST's alignment, we must build its very automaton; otherwise, the same relation.
    expect(freeze(ws, evaluator.value(grammar.result!, true))).toEqual(theirs);
    const results = (t: Transducer) =>
      WORDS.map((word) => [t.analyze(word, { maxResults: 8 }), t.generate(word, { maxResults: 8 })]);
    if (!Buffer.from(transducer.toBytes()).equals(new Transducer(theirs).toBytes())) {
      expect(results(transducer)).toEqual(results(new Transducer(theirs)));
    }
  }

  it.each(Object.keys(FAMILIES))("%s", (family) => {
    const programs = fc
      .tuple(alphabet, FAMILIES[family])
      .map(([pairs, body]) => `ALPHABET = ${pairs}\n${PRELUDE}${body}\n`);
    // A generator that SFST mostly rejects would test little, so few skips are allowed.
    fc.assert(fc.property(programs, compareWithSfst), { numRuns: RUNS, maxSkipsPerRun: 0.3 });
  });

  it.each([
    "a \\\n  % a comment line\n b % more \\\n c",
    "a \\ % comment\n b\\ \\%\\\\",
    "[a\\-c.!?{}()&|*+:,=_^] [\\!-\\&]:[a-c]",
    "<a\\>b> <+N>:<> $ # @ / ; ' \"",
    "$a-b.c$ = മ:ക\n#x# = <a>\\\n <b>\n#x# = #x# c\n$a-b.c$ [#x#]",
  ])("reads %j as SFST does", (program) => {
    writeFileSync(join(cwd, "main.fst"), `${program}\n`);
    expect(spawnSync("fst-compiler-utf8", ["-q", "main.fst", "main.a"], { cwd }).status).toBe(0);
    const { session, result } = readGrammar("main.fst", { host: memoryHost({ "main.fst": program }) });
    const theirs = readSfstFile(session.ws, readFileSync(join(cwd, "main.a")), "main.a").fst;
    expect(freeze(session.ws, session.evaluator.value(result!, true))).toEqual(freeze(session.ws, theirs));
  });
});
