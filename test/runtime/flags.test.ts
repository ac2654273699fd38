import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anyIsFinal, read, step } from "../../src/morphology/lemma-walk.js";
import { Prefixes } from "../../src/morphology/prefixes.js";
import { Random } from "../../src/random.js";
import { writeAtt } from "../../src/runtime/foreign/att.js";
import { OTHER, UNKNOWN } from "../../src/runtime/symbols.js";
import { Transducer } from "../../src/runtime/transducer.js";
import { PathWalker } from "../../src/workbench/sample.js";
import { isInstalled, ROOT, scratch } from "../support/cli.js";
import { outputs } from "../support/grammar.js";
import { chain, imported } from "../support/imported.js";

type Arc = [from: number, to: number, analysis: string, surface: string, weight: number];
type Machine = { arcs: Arc[]; finals: number[] };

const FLAGS = "P.F.x P.F.y N.F.x N.F.y R.F.x R.F D.F.x D.F C.F U.F.x U.F.y U.G.x E.F.G".split(" ").map((f) => `@${f}@`);
const isFlag = (symbol: string) => FLAGS.includes(symbol);

function machines({ acyclic = false, flags = FLAGS } = {}) {
  const letter = fc.constantFrom("", "a", "b");
  const flag = fc.constantFrom(...flags);
  const pair = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(letter, letter) },
    { weight: 5, arbitrary: flag.map((name) => [name, name]) },
  );
  const arc = fc.tuple(fc.nat(4), fc.nat(acyclic ? 1 : 4), pair, fc.constantFrom(0, 0, 1));
  return fc.record({
    arcs: fc
      .array(arc, { minLength: 8, maxLength: 16 })
      .map((arcs) => arcs.map(([p, q, [a, b], weight]): Arc => [p, acyclic ? p + 1 + q : q, a, b, weight])),
    finals: fc.array(fc.integer({ min: 2, max: 5 }), { minLength: 1, maxLength: 3 }),
  });
}

const textOf = ({ arcs, finals }: Machine) =>
  [[0, 9, "", "", 0], ...arcs.toSorted((x, y) => x[0] - y[0])]
    .map(([p, q, a, b, weight]) => `${p}\t${q}\t${a || "@0@"}\t${b || "@0@"}\t${weight}\n`)
    .join("") + finals.map((state) => `${state}\n`).join("");

/** The values after a flag, or undefined if it fails. "-x" is anything but x. */
function obey(values: Record<string, string>, flag: string) {
  const [operator, feature, value] = flag.slice(1, -1).split(".");
  const now = values[feature];
  const passes = {
    R: value ? now === value : now !== "",
    D: value ? now !== value : now === "",
    U: now === "" || now === value || (now[0] === "-" && now !== `-${value}`),
    E: now === values[value],
  }[operator];
  const next = { P: value, U: value, N: `-${value}`, C: "" }[operator] ?? now;
  return passes === false ? undefined : { ...values, [feature]: next };
}

/** The least weight of each "analysis:surface" whose sides are no longer than `longest`. */
function relationOf({ arcs, finals }: Machine, longest: number) {
  const [relation, seen] = [new Map<string, number>(), new Map<string, number>()];
  const visit = (state: number, upper: string, lower: string, values: Record<string, string>, weight: number) => {
    const key = [state, upper, lower, values.F, values.G].join();
    if (upper.length > longest || lower.length > longest || weight >= (seen.get(key) ?? Infinity)) return;
    seen.set(key, weight);
    const pair = `${upper}:${lower}`;
    if (finals.includes(state)) relation.set(pair, Math.min(weight, relation.get(pair) ?? Infinity));
    for (const [, to, a, b, cost] of arcs.filter(([from]) => from === state)) {
      if (!isFlag(a)) visit(to, upper + a, lower + b, values, weight + cost);
      else if (obey(values, a)) visit(to, upper, lower, obey(values, a)!, weight + cost);
    }
  };
  visit(0, "", "", { F: "", G: "" }, 0);
  return relation;
}

const WORDS = ["", "a", "b", "aa", "ab", "ba", "bb"];

function resultsIn(relation: Map<string, number>, input: string, side: number) {
  return [...relation]
    .filter(([pair]) => pair.split(":")[side] === input)
    .map(([pair, weight]) => ({ output: pair.split(":")[1 - side], weight }))
    .sort((x, y) => x.weight - y.weight || x.output.length - y.output.length || (x.output < y.output ? -1 : 1));
}

describe("flag diacritics", () => {
  it("are obeyed in both directions, word after word", () => {
    const property = fc.property(machines({ acyclic: true }), (machine) => {
      const [transducer, relation] = [imported(textOf(machine)), relationOf(machine, 9)];
      expect(WORDS.map((word) => [transducer.generate(word), transducer.analyze(word)])).toEqual(
        WORDS.map((word) => [resultsIn(relation, word, 0), resultsIn(relation, word, 1)]),
      );
    });
    fc.assert(property, { numRuns: 300 });
  });

  it("are obeyed on cycles, where only the best results are listed", () => {
    const property = fc.property(machines(), (machine) => {
      const [transducer, relation] = [imported(textOf(machine)), relationOf(machine, 4)];
      for (const word of WORDS) {
        const results = transducer.analyze(word, { maxResults: 3 });
        if (results.every(({ output }) => output.length <= 4))
          expect(results).toEqual(resultsIn(relation, word, 1).slice(0, 3));
      }
    });
    fc.assert(property, { numRuns: 150 });
  });

  it("are obeyed by samples, prefixes and the walk over lemmas", () => {
    const property = fc.property(machines({ acyclic: true }), (machine) => {
      const [transducer, relation] = [imported(textOf(machine)), relationOf(machine, 9)];
      const { tables } = transducer;
      const samples = new PathWalker(tables).sample(5, new Random(1));
      expect(samples.length > 0).toBe(relation.size > 0);
      expect(samples.filter(({ analysis, surface }) => !relation.has(`${analysis}:${surface}`))).toEqual([]);
      const prefixes = new Prefixes(transducer);
      for (const word of WORDS) {
        const prefix = prefixes.steps(prefixes.start(), word);
        expect(prefix ? prefixes.weightAsWord(prefix) : Infinity).toBe(
          resultsIn(relation, word, 1)[0]?.weight ?? Infinity,
        );
        const states = read(tables, new Set([0]), word);
        step(tables, states, () => false);
        expect(anyIsFinal(tables, states)).toBe(resultsIn(relation, word, 0).length > 0);
      }
    });
    fc.assert(property, { numRuns: 200 });
  });

  it("count only on the side that is read", () => {
    const transducer = imported(chain("@P.F.x@:@0@ a @R.F.y@:@0@"));
    expect([outputs(transducer.analyze("a")), outputs(transducer.generate("a"))]).toEqual([["a"], []]);
  });

  it("that combine in too many ways end in a warning", () => {
    const choices = Array.from({ length: 40 }, (_, i) => `${i}\t${i + 1}\t@P.F${i}.x@\n${i}\t${i + 1}\t@P.F${i}.y@\n`);
    let truncated;
    imported(`${choices.join("")}40\t41\ta\n41\n`).analyze("a", { onTruncated: (why) => (truncated = why) });
    expect(truncated).toBe("abandoned");
  });

  it("take foma's meaning of D after N only in foma's dialect", () => {
    const text = chain("@N.F.y@ @D.F.x@ a");
    const strict = imported(text, { dialect: "foma" });
    expect([outputs(imported(text).analyze("a")), outputs(strict.analyze("a"))]).toEqual([["a"], []]);
    expect([...writeAtt(strict.tables, "foma")].join("")).toContain("@D.F.x@");
  });

  it("make a file version 2, which opens whole, and leave any other at version 1", () => {
    const bytes = new Uint8Array(readFileSync(join(ROOT, "test/fixtures/version-2.mlt")));
    const transducer = Transducer.fromBytes(bytes);
    expect(["ungo", "undo", "go", "é"].map((word) => outputs(transducer.analyze(word)))).toEqual([
      [],
      ["+Negdo"],
      ["go"],
      ["?"],
    ]);
    expect([bytes[4], imported(chain("@C.F@")).toBytes()[4], imported(chain("a")).toBytes()[4]]).toEqual([2, 2, 1]);
  });
});

it("the unknown symbol reads what OTHER reads, and writes a question mark", () => {
  const pairs = [`${OTHER}\t${OTHER}`, `${UNKNOWN}\t${UNKNOWN}`, `${UNKNOWN}\te`, `a\t${UNKNOWN}`];
  const transducer = imported(`${pairs.map((pair) => `0\t1\t${pair}\n`).join("")}0\t2\tk\tk\n1\n`);
  for (const each of [transducer, imported([...writeAtt(transducer.tables)].join(""))]) {
    expect(["𑌅", "e", "k"].map((word) => outputs(each.analyze(word)))).toEqual([["?", "a", "𑌅"], ["?"], []]);
    expect(outputs(each.generate("z"))).toEqual(["?", "e", "z"]);
  }
});

it("multi-character symbols of any shape are read longest first, on both sides", () => {
  const transducer = imported(`0\t0\t+N\tsz\n0\t0\t+Nom\tszs\n0\t0\t{A}\ts\n0\t0\tom\tz\n0\n`);
  expect(outputs(transducer.analyze("szsszzs"))).toEqual(["+Nom+Nom{A}"]);
  expect(outputs(transducer.generate("+Nom{A}+N"))).toEqual(["szsssz"]);
  const prefixes = new Prefixes(transducer);
  expect(prefixes.weightAsWord(prefixes.steps(prefixes.start(), "sz")!)).toBe(0);
  const digraph = new Prefixes(imported(chain("x:gy")));
  expect(["g", "gy"].map((word) => digraph.weightAsWord(digraph.steps(digraph.start(), word)!))).toEqual([Infinity, 0]);
});

describe.each([
  { tool: "flookup", flags: FLAGS, build: 'foma -e "read att in.att" -e "save stack in.bin" -s </dev/null' },
  {
    tool: "hfst-optimized-lookup",
    flags: FLAGS.slice(0, -1),
    build: "hfst-txt2fst in.att | hfst-invert | hfst-fst2fst -O -o in.bin",
  },
])("the binary file of $tool", ({ tool, flags, build }) => {
  it.skipIf(!isInstalled(tool))("gives here what it gives there", () => {
    const cwd = scratch();
    const property = fc.property(machines({ acyclic: true, flags }), (machine) => {
      writeFileSync(join(cwd, "in.att"), textOf({ ...machine, arcs: [...machine.arcs, [0, 1, "a", "b", 0]] }));
      const input = WORDS.slice(1).join("\n");
      const { stdout } = spawnSync("sh", ["-c", `${build} >/dev/null; ${tool} in.bin`], { cwd, input: `${input}\n` });
      const theirs = new Set(
        String(stdout)
          .split("\n")
          .filter((line) => line && !line.endsWith("+?")),
      );
      const transducer = imported(readFileSync(join(cwd, "in.bin")));
      const ours = WORDS.slice(1).flatMap((word) => transducer.analyze(word).map(({ output }) => `${word}\t${output}`));
      expect(new Set(ours)).toEqual(theirs);
    });
    fc.assert(property, { numRuns: 25 });
  });
});
