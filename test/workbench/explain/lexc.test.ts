import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileGrammar, readGrammar } from "../../../src/compiler/compile.js";
import { memoryHost } from "../../../src/compiler/host.js";
import type { Derivation } from "../../../src/workbench/explain/derivation.js";
import { explain, parseQuery } from "../../../src/workbench/explain/explain.js";
import { paradigm } from "../../../src/workbench/paradigm/paradigm.js";
import { ROOT } from "../../support/cli.js";
import { build } from "../../support/grammar.js";

const samples = join(ROOT, "grammars/samples");
const host = memoryHost({
  "main.xfst":
    'read lexc nouns.lexc\neliminate flags\ndefine Nouns ;\ndefine Spelling j -> i || o _ ;\nregex [ "+Pl" -> "+Many" ].i .o. Nouns .o. Spelling ;',
  "nouns.lexc": readFileSync(join(samples, "esperanto-nouns.lexc")),
});
const grammar = readGrammar("main.xfst", { host });
const { transducer } = compileGrammar(grammar);
const ask = (query: string) => explain(grammar, parseQuery(query), { transducer });
const told = ({ steps }: Derivation) =>
  steps.flatMap((step) => {
    if (step.kind === "morph") return step.analysis ? `${step.variable} ${step.analysis}` : [];
    return step.kind === "rule" ? `${step.block} ${step.after}` : `${step.source.line}: ${step.message}`;
  });

test("a derivation names the entries and the rules", () => {
  const steps = [
    "main.xfst Both+kat+Dim+N+Pl",
    "Root Both+",
    "Stems kat",
    "Size +Dim",
    "Noun +N+Pl",
    "Spelling gekatetoi",
  ];
  expect(ask("gekatetoi").derivations.map(told)).toEqual([steps]);
  expect(ask("Both+kat+Dim+N+Many").derivations.map(told)).toEqual([steps]);
});

test("a flag that blocks an analysis is named", () => {
  expect(told(ask("Both+kat+N+Sg").blocked[0])).toContain("26: the flag @D.Sexes@ fails here");
});

test("an analysis that is lost names the entry, the nearest lemma or the nearest tag", () => {
  expect(ask("kat+N+Du").deadEnd).toMatchObject({ lemma: "kat", entries: [{ variable: "Stems" }] });
  expect(ask("hunt+N+Sg").deadEnd).toMatchObject({ entries: [], hint: "did you mean hund?" });
  expect(ask("kat+N+Sg+Abl").deadEnd).toMatchObject({
    read: "kat+N+Sg",
    expected: ["+Acc"],
    hint: expect.stringContaining("+A"),
  });
});

test("a paradigm goes by lexc's tags", () => {
  const [{ title, rows }] = paradigm({ transducer }, "kat+N").tables;
  const forms = rows.flatMap(({ cells }) => cells.flatMap((cell) => cell?.forms ?? []));
  expect([title, forms]).toEqual(["kat+N", expect.arrayContaining(["kato", "katon", "katoi", "katoin"])]);
});

test.each(readdirSync(samples).filter((name) => !name.endsWith(".mlfst")))("the sample %s compiles cleanly", (name) => {
  expect(build({ [name]: readFileSync(join(samples, name)) }).warnings).toEqual([]);
});
