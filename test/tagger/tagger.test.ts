import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { crossValidateTagger, evaluateTagger, type TaggerEvaluation } from "../../src/tagger/evaluate.js";
import { Tagger } from "../../src/tagger/tagger.js";
import { trainTagger } from "../../src/tagger/train.js";
import type { Reading } from "../../src/tagger/types.js";
import { parseConllu } from "../../src/text/conllu.js";
import { toySentences, word } from "./toy.js";

const fixture = (name: string) => Uint8Array.from(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const score = ({ scores }: TaggerEvaluation, row: string) => scores.find(({ analysis }) => analysis === row)!;
const training = toySentences(150, 1);
const testing = toySentences(50, 2);
const tagger = trainTagger(training);

test.each([false, true])("unseen words get suffixes, prefixes, agreement and government right (raw: %s)", (raw) => {
  const evaluation = evaluateTagger(tagger, testing, { raw });
  expect(evaluation.unseenWords).toBeGreaterThan(240);
  for (const row of ["L+G+N+P+C", "UPOS", "Tense"]) expect(score(evaluation, row).unseen).toBeGreaterThan(98);
});

test("a given part of speech is kept, even one that training never saw", () => {
  const tagged = tagger.tag([
    { form: "bimoli", upos: "INTJ" },
    { form: "dakusa", upos: "_" },
    { form: "ko", upos: "VERB" },
  ]);
  expect(tagged.map(({ upos }) => upos)).toEqual(["INTJ", "NOUN", "VERB"]);
  expect(tagged[2].feats).toMatch(/^Tense=/);
});

test("empty, odd and very long sentences are tagged", () => {
  expect(tagger.tag([])).toEqual([]);
  expect(tagger.tag(["", "😀", "x".repeat(10_000)]).map(({ lemma }) => lemma)).toEqual(["", "😀", "x".repeat(10_000)]);
  const words = testing.flatMap((sentence) => sentence.words);
  expect(score(evaluateTagger(tagger, [{ words }]), "FEATS").overall).toBeGreaterThan(98);
});

test("context chooses between the lemmas of one form", () => {
  const pair = (cue: string, lemma: string) => ({ words: [word(cue, cue, "X", "_"), word("saw", lemma, "X", "_")] });
  const chooser = trainTagger(Array.from({ length: 40 }, (_, i) => (i % 2 ? pair("we", "see") : pair("to", "saw"))));
  expect(["we", "to"].map((cue) => chooser.tag([cue, "saw"])[1].lemma)).toEqual(["see", "saw"]);
});

test("a form is found in either normalisation, and lemmas keep the treebank's spelling", () => {
  const cafe = trainTagger([{ words: [word("caf\u00e9s", "cafe\u0301", "NOUN", "_")] }]);
  expect(cafe.knows("cafe\u0301s")).toBe(true);
  expect(cafe.tag(["cafe\u0301s"])[0].lemma).toBe("cafe\u0301");
});

test("a column that the treebank leaves empty stays empty", () => {
  const bare = training
    .slice(0, 30)
    .map(({ words }) => ({ words: words.map((w) => ({ ...w, lemma: "_", upos: "_" })) }));
  expect(trainTagger(bare).tag(["bimoli", "dakusa"])[0]).toEqual(word("bimoli", "_", "_", "Gender=Fem"));
  expect(() => trainTagger([])).toThrow("no sentences");
  expect(() => trainTagger([{ words: [word("a", "_", "_", "_")] }])).toThrow("nothing to learn");
});

describe("evaluation", () => {
  test("counts each feature and combination, overall and for unseen words", () => {
    const nominative = word("a", "a", "NOUN", "Case=Nom");
    const gold = [
      nominative,
      word("a", "x", "NOUN", "Case=Nom"),
      word("b", "b", "NOUN", "Case=Acc|Polite=Form"),
      nominative,
    ];
    const evaluation = evaluateTagger(trainTagger([{ words: [nominative] }]), [{ words: gold }]);
    expect(evaluation).toMatchObject({ words: 4, unseenWords: 1 });
    const rows = ["L", "G", "C", "L+C", "G+N+P", "Polite"].map((row) => score(evaluation, row));
    expect(rows.map(({ overall }) => overall)).toEqual([75, 100, 75, 50, 100, 75]);
    expect(rows.map(({ unseen }) => unseen)).toEqual([100, 100, 0, 0, 100, 0]);
  });

  test("cross-validation tests each sentence once, with a model that has not seen it", () => {
    const unique = [..."abcdefg"].map((form) => ({ words: [word(form, form, "X", "_")] }));
    expect(crossValidateTagger(unique, 3)).toMatchObject({ words: 7, unseenWords: 7 });
    expect(() => crossValidateTagger(unique, 8)).toThrow("8 folds need at least 8 sentences");
  });
});

describe("models", () => {
  test("the seed decides the bytes", () => {
    const bytes = (seed: number) => Buffer.from(trainTagger(testing, { seed }).toBytes());
    expect(bytes(1).equals(bytes(1))).toBe(true);
    expect(bytes(1).equals(bytes(2))).toBe(false);
  });

  test("a stored model tags as the trained one does", () => {
    const loaded = Tagger.fromBytes(tagger.toBytes());
    for (const { words } of testing) {
      const forms = words.map(({ form }) => form).reverse();
      expect(loaded.tag(forms)).toEqual(tagger.tag(forms));
    }
  });

  test("a damaged or newer model is refused", () => {
    const damaged = (at: number) => fixture("sample-v1.model").map((byte, i) => (i === at ? byte + 1 : byte));
    expect(() => Tagger.fromBytes(damaged(5000), { file: "m" })).toThrow("m: this tagger model is corrupt");
    expect(() => Tagger.fromBytes(damaged(4))).toThrow("format version 2");
  });

  // Features are hashes, so this fails if they change without a new format version.
  test("a model of format 1 still tags", () => {
    const stored = Tagger.fromBytes(fixture("sample-v1.model"));
    const sample = parseConllu(new TextDecoder().decode(fixture("sample.conllu")));
    expect(score(evaluateTagger(stored, sample, { raw: true }), "L+G+N+P+C").overall).toBe(100);
    expect(stored.tag(["घोड़े", "ने", "रोटी", "खाई", "।"])[0]).toEqual(
      word("घोड़े", "घोड़ा", "NOUN", "Case=Acc|Gender=Masc|Number=Sing|Person=3"),
    );
  });
});

describe("with an analyser", () => {
  // Neither gender nor lemma can be told from these forms; the analyser cites lemmas with -x, the treebank with -y.
  const noun = (n: number) => ({ form: `w${n}`, root: `root${n * 7}`, gender: (n * n) % 7 < 2 ? "Fem" : "Masc" });
  const reading = (n: number, Case: string, weight = 0): Reading => ({
    lemma: `${noun(n).root}x`,
    upos: "NOUN",
    feats: { Case, Gender: noun(n).gender, Private: "Yes" },
    weight,
  });
  const analyzer = (form: string) => {
    const n = Number(form.slice(1));
    if (!form.startsWith("w")) return [];
    return n === 999 ? [reading(n, "Abl")] : [reading(n, "Nom"), reading(n, "Acc", 1)];
  };
  const sentences = Array.from({ length: 80 }, (_, n) => {
    const { form, root, gender } = noun(n);
    const [kase, next] = n % 2 ? ["Acc", word("ko", "ko", "ADP", "_")] : ["Nom", word("ja", "ja", "VERB", "_")];
    return { words: [word(form, `${root}y`, "NOUN", `Case=${kase}|Gender=${gender}`), next] };
  });
  const guided = trainTagger(sentences.slice(0, 40), { analyzer, analyzerName: "fake" });

  test("its readings supply what spelling cannot, and context chooses among them", () => {
    const held = sentences.slice(40);
    const alone = evaluateTagger(trainTagger(sentences.slice(0, 40)), held, { raw: true });
    expect(score(alone, "L").unseen).toBe(0);
    expect(score(alone, "G").unseen).toBeLessThan(80);
    expect(score(evaluateTagger(guided, held, { raw: true }), "L+G+N+P+C").unseen).toBe(100);
  });

  test("it can supply a value that the treebank lacks, but no feature that the treebank lacks", () => {
    expect(guided.tag([{ form: "w999", upos: "NOUN" }])[0].feats).toBe(`Case=Abl|Gender=${noun(999).gender}`);
  });

  test("the model asks for it", () => {
    expect(() => Tagger.fromBytes(guided.toBytes())).toThrow('the analyser "fake"');
    expect(Tagger.fromBytes(guided.toBytes(), { analyzer }).tag(["w500", "ko"])).toEqual(guided.tag(["w500", "ko"]));
  });
});
