import { describe, expect, test } from "vitest";
import { CoverageCounter } from "../../src/workbench/coverage.js";
import { differenceOn } from "../../src/workbench/difference.js";
import { toDot, toSvg } from "../../src/workbench/draw/draw.js";
import { automatonOf, graphOf, pathsThrough } from "../../src/workbench/draw/graph.js";
import { paradigm, paradigmText } from "../../src/workbench/paradigm/paradigm.js";
import { NOUNS, open } from "./support.js";

describe("a paradigm", () => {
  test("shows where a column's tag goes when the order of tags matters", () => {
    const clitics = open("cat <n>:<> (<a>:a <q>:q | <q>:q <a>:a | <q>:q)");
    const { rows } = paradigm(clitics, "cat", { columns: ["q"] }).tables[0];
    expect(Object.fromEntries(rows.map(({ heading, cells }) => [heading, cells[0]!.forms[0]]))).toEqual({
      "": "catq",
      "<a>_": "cataq",
      "_<a>": "catqa",
    });
  });

  const latin = open(`@table $ending$
           <sg>  <pl>
    <nom>  us    i
    <gen>  i     orum
    <voc>  e     -
    <dat>  o|oi  is
    @end
    mur <n>:<> $ending$ (que <cnj>:<>)? | @oneway(mur <v>:<>)`);

  test("has a column for each of the tags that take turns, and leaves out other lemmas and one-way forms", () => {
    expect(paradigmText(paradigm(latin, "mur", { order: ["sg", "pl", "nom", "gen", "dat"] }))).toBe(
      [
        "mur<n>",
        "         <sg>         <pl>",
        "  <nom>  murus        muri",
        "  <gen>  muri         murorum",
        "  <dat>  muro, muroi  muris",
        "  <voc>  mure         -\n",
      ].join("\n"),
    );
  });

  test("takes its columns, or its first tags, from the user", () => {
    expect(paradigm(latin, "mur", { columns: ["nom", "gen"] }).tables[0].columns).toEqual(["", "<nom>", "<gen>"]);
    expect(paradigm(latin, "mur<n><gen>").tables[0].rows.map(({ heading }) => heading)).toEqual(["<pl>", "<sg>"]);
    expect(paradigm(latin, "mu").tables).toEqual([]);
  });

  test("shows prefixes, ends on a cycle of tags, and says that it did", () => {
    const { tables, truncated } = paradigm(open("(<un>:{un})? do <v>:<> (<cause>:s)*"), "do");
    const analyses = tables[0].rows.flatMap(({ cells }) => cells.map((cell) => cell?.analysis));
    expect(analyses.sort()).toEqual(["<un>do<v>", "<un>do<v><cause>", "do<v>", "do<v><cause>"]);
    expect(truncated).toBe(true);
  });

  test("puts derived words last and uninflected, and leaves out what is a sentence", () => {
    const verb = open("go <v>:<> (<past>:d | <n>:r <pl>:s? | <part>:\\?)");
    const tags = { n: { upos: "NOUN" }, v: { upos: "VERB" }, part: { upos: "PART" }, pl: {}, past: {} };
    const headings = (lemma) => paradigm(verb, lemma, { tags, columns: [] }).tables[0].rows.map((row) => row.heading);
    expect(headings("go")).toEqual(["<past>", "<n>"]);
    expect(headings("go<v><n>")).toEqual(["", "<pl>"]);
  });

  test("past its limit cuts back the largest branch", () => {
    const verb = open("$p$ = <1>:a | <2>:b | <3>:c\n$t$ = (<past>:d | <now>:e) $p$\ngo <v>:<> (<voice>:f)? $t$");
    const cells = paradigm(verb, "go", { limit: 8, columns: [] }).tables[0].rows;
    expect(cells.map(({ heading }) => heading).filter((tags) => !tags.includes("voice"))).toHaveLength(6);
    expect(cells.length).toBeLessThanOrEqual(8);
  });
});

test("coverage counts tokens and normalised types, and ranks the misses", () => {
  const counter = new CoverageCounter();
  for (const word of "cat Cat emu foxes dog Dog dog".split(" ")) counter.add(word);
  expect(counter.measure({ ...open(NOUNS), normalize: (word) => word.toLowerCase() }, 1)).toEqual({
    tokens: { total: 7, analyzed: 3 },
    types: { total: 4, analyzed: 2 },
    misses: [{ word: "dog", count: 3 }],
  });
});

test("a difference is a loss, a gain, a change or a new best result", () => {
  const [old, current] = [open("a | c | x:d | (y:d @1) | (e @1)"), open("b | C:c | (x:d @2) | y:d | e")];
  expect([..."abcdef"].map((word) => differenceOn(word, [old, current]))).toMatchObject([
    { change: "lost", removed: ["a"] },
    { change: "gained", added: ["b"] },
    { change: "changed", removed: ["c"], added: ["C"] },
    { change: "reranked", best: ["x", "y"] },
    undefined,
    undefined,
  ]);
});

describe("a drawing", () => {
  const nouns = open(NOUNS);

  test("joins parallel arcs and keeps loops", () => {
    const graph = graphOf(open("[ab] c:d*").transducer.tables);
    expect(toDot(graph)).toContain('1 [shape=doublecircle];\n  0 -> 1 [label="a b"];\n  1 -> 1 [label="c:d"];');
    const svg = toSvg(graph);
    expect([svg.match(/<circle/g)!.length, svg.match(/marker-end/g)!.length]).toEqual([3, 3]);
    expect(svg).not.toMatch(/NaN|undefined/);
  });

  test("keeps the user's text as text", () => {
    const graph = graphOf(open('<script> | \\" | \\& | \\\\ | a').transducer.tables);
    expect(toSvg(graph)).toContain(">&#34; &#38; &#60;script&#62; \\ a</text>");
    expect(toDot(graph)).toContain('[label="\\" &amp; <script> \\\\ a"]');
  });

  test("can be of a variable, or of one word's paths", () => {
    expect(graphOf(automatonOf(nouns.grammar, "noun")).edges.map(({ label }) => label)).toContain("<>:{weak}");
    expect(() => automatonOf(nouns.grammar, "nuon")).toThrow("did you mean $noun$?");
    const { edges } = graphOf(pathsThrough(nouns.transducer.tables, "cat", "surface"));
    expect(edges.map(({ label }) => label)).toEqual(["c", "a", "t", "<n>:<>", "<sg>:<>"]);
  });

  test("is refused past the limit", () => {
    expect(() => graphOf(open("a".repeat(200)).transducer.tables)).toThrow("201 states, more than the limit of 200");
  });
});
