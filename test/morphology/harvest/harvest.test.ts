import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FrequencyListReader } from "../../../src/text/count-list.js";
import { readHarvestSettings } from "../../../src/morphology/harvest/settings.js";
import { countLemmas, reweighTable } from "../../../src/morphology/harvest/weights.js";
import { harvest } from "../../../src/morphology/harvest/harvest.js";

const ENDINGS = {
  "<n>": "",
  "<n><pl>": "lar",
  "<n><loc>": "da",
  "<n><pl><loc>": "larda",
  "<v><past>": "di",
  "<v><inf>": "mak",
};

const open = (word: string) =>
  Object.entries(ENDINGS)
    .filter(([, suffix]) => word.endsWith(suffix) && word.length > suffix.length)
    .map(([tags, suffix]) => ({ output: word.slice(0, word.length - suffix.length) + tags, weight: 0 }));

function run(counts: Record<string, number>, settings = {}, options = {}) {
  return harvest(new Map(Object.entries(counts)), {
    known: () => [],
    open,
    settings: readHarvestSettings({ minForms: 2, paradigms: [{ match: "<n>" }], ...settings }, "language.json"),
    ...options,
  });
}

const lemmas = (stems) => stems.map((stem) => stem.lemma);

describe("harvest", () => {
  test("proposes a stem with its evidence, and not its plural", () => {
    const { stems } = run({ kitap: 10, kitaplar: 20, kitaplarda: 2, kitapda: 7, once: 61 });
    const forms = ["kitaplar", "kitap", "kitapda", "kitaplarda"];
    expect(stems).toEqual([{ lemma: "kitap", tags: "<n>", class: "", weight: 1, count: 39, forms }]);
  });

  describe("with a retagged lemma", () => {
    const counts = { kitap: 10, kitaplar: 20, kitapdi: 3, kitapmak: 2 };
    const paradigms = [{ match: "<n>" }, { match: "<v>" }];
    const rows = [
      { tags: "<np>", class: "place" },
      { tags: "<n>", class: "mass" },
    ];
    const retagged = new Map([["kitap", rows]]);

    test("lists its rows once, however many paradigms propose it", () => {
      expect(run(counts, { paradigms }).stems.map(({ tags }) => tags)).toEqual(["<n>", "<v>"]);
      expect(run(counts, { paradigms }, { retagged }).stems).toMatchObject(rows.map((row) => ({ ...row, count: 30 })));
    });

    test("does not list it again in a later harvest", () => {
      const known = (word) => (word === "kitap" ? [{ output: "kitap<np>", weight: 0 }] : []);
      const { stems, dropped } = run(counts, { paradigms }, { retagged, known });
      expect([stems, lemmas(dropped)]).toEqual([[], ["kitap"]]);
    });

    test("still obeys a rejection", () => {
      expect(run(counts, { paradigms }, { retagged, rejected: new Set(["kitap"]) }).stems).toEqual([]);
    });
  });

  test("lets the segmenter choose between stems that explain as many words", () => {
    const counts = { dolarda: 5, dolar: 5 };
    const against = (doubted: string) => ({ boundaryCost: (_, lemma) => (lemma === doubted ? 2 : 0) });
    expect(lemmas(run(counts, {}, against("do")).stems)).toEqual(["dolar"]);
    expect(lemmas(run(counts, {}, against("dolar")).stems)).toEqual(["do"]);
  });

  test("recovers exactly the stems that made a list", () => {
    const stem = fc.stringMatching(/^[bcfgouz]{2,6}$/);
    const forms = fc.subarray(["lar", "da", "larda"], { minLength: 1 });
    const property = fc.property(fc.dictionary(stem, forms), (lexicon) => {
      const words = Object.entries(lexicon).flatMap(([lemma, suffixes]) => ["", ...suffixes].map((s) => lemma + s));
      const { stems } = run(Object.fromEntries(words.map((word) => [word, 5])));
      expect(lemmas(stems).sort()).toEqual(Object.keys(lexicon).sort());
      expect(stems.flatMap((each) => each.forms).sort()).toEqual(words.sort());
    });
    fc.assert(property, { seed: 4, numRuns: 100 });
  });

  test("takes no evidence from known words, but lists a frequent compound whole", () => {
    const known = (word: string) => [{ output: word.startsWith("ev") ? "ev<n>" : "a<n><join>b<n>", weight: 0 }];
    const counts = { ev: 90, evda: 90, demiryol: 40, demiryolda: 20, tashyol: 3, tashyolda: 1 };
    expect(lemmas(run(counts, {}, { known }).stems)).toEqual([]);
    expect(lemmas(run(counts, { compound: ["<join>"] }, { known }).stems)).toEqual(["demiryol"]);
  });

  test("gives a stem the first paradigm that its forms fit", () => {
    const paradigms = [
      { match: "<n>", tags: "<np>", class: "place", lacks: ["<pl>"], share: { "<loc>": 0.5 } },
      { match: "<n>", tags: "<loan>", lemma: "^f" },
      { match: "<n>", citation: true },
      { match: "<v>", needs: [["<past>"], ["<inf>"]] },
    ];
    const counts = {
      van: 10,
      vanda: 30,
      film: 9,
      filmlar: 9,
      yol: 9,
      yolda: 1,
      uclar: 5,
      ucda: 1,
      gitdi: 2,
      gitmak: 2,
    };
    expect(run(counts, { paradigms }).stems.map((stem) => stem.lemma + stem.tags + stem.class)).toEqual([
      "van<np>place",
      "film<loan>",
      "yol<n>",
      "git<v>",
    ]);
  });

  test("asks more of short stems, and marks weak ones", () => {
    const settings = { minFormsByLength: [9, 3], never: "^x", weak: { class: "solo", needs: [["<pl>"]] } };
    const counts = { ev: 9, evda: 9, yol: 8, yolda: 8, kus: 7, kuslar: 7, xyz: 6, xyzda: 6 };
    expect(run(counts, settings).stems.map((stem) => `${stem.lemma}:${stem.class}`)).toEqual(["yol:solo", "kus:"]);
  });

  test("trusts a listed lemma over a commoner misspelling of it", () => {
    const known = (word: string) => (word === "mektup" ? [{ output: "mektup<n>", weight: 0 }] : []);
    const counts = { mektup: 50, mektub: 60, mektubda: 20 };
    const settings = { confusions: [["p", "b"]] };
    expect(lemmas(run(counts, settings).stems)).toEqual(["mektub"]);
    expect(lemmas(run(counts, settings, { known }).stems)).toEqual([]);
  });

  test("drops misspellings and rejected lemmas, and says why", () => {
    const counts = {
      mektup: 900,
      mektupda: 300,
      metkup: 3,
      metkupda: 1,
      mektub: 200,
      mektubda: 50,
      sektup: 90,
      sektupda: 20,
    };
    const rejected = new Set(["xx"]);
    const { stems, dropped } = run({ ...counts, xx: 1, xxda: 1 }, { confusions: [["p", "b"]] }, { rejected });
    expect(lemmas(stems)).toEqual(["mektup", "sektup"]);
    expect(dropped.map(({ lemma, reason }) => `${lemma}: ${reason}`)).toEqual([
      "mektub: looks like a misspelling of mektup",
      "metkup: looks like a misspelling of mektup",
      "xx: rejected in review",
    ]);
  });

  test.each([
    [undefined, "settings.harvest.paradigms is missing"],
    [{ paradigms: [], minforms: 2 }, "settings.harvest.minforms is unknown"],
    [{ paradigms: [{ match: "n" }] }, "settings.harvest.paradigms[0].match must be tags"],
    [{ paradigms: [{ match: "<n>", lemma: "(" }] }, "lemma must be a regular expression"],
  ])("refuses the settings %j", (settings, message) => {
    expect(() => readHarvestSettings(settings, "language.json")).toThrow(message);
  });
});

describe("frequency lists", () => {
  function read(...lines: string[]) {
    const reader = new FrequencyListReader((word) => word.toLowerCase());
    lines.forEach((line, at) => reader.add(line, { file: "list", line: at + 1 }));
    return Object.fromEntries(reader.finish("list"));
  }

  test.each([
    [["ev\t5", "", "yol\t2", "Ev\t1"]],
    [["      6 ev", "      2 yol"]],
    [["sep=;", "My list;", "word;count", '"ev";"6"', "yol;2;"]],
  ])("reads %j", (lines) => {
    expect(read(...lines)).toEqual({ ev: 6, yol: 2 });
  });

  test("refuses a first row without its count, and a point that may group thousands", () => {
    expect(() => read("word\tcount", "ev\tn/a", "yol\t2")).toThrow(/list:2: .*a word and its count/);
    expect(() => read("ev\t1.200", "yol\t950")).toThrow(/list:1: .*may group thousands/);
    expect(read("ev\t1.200", "yol\t1", "su\t0.5")).toEqual({ ev: 1.2, yol: 1, su: 0.5 });
  });

  test.each([
    'ev,"1,200"',
    "ev 1,200",
    "ev\t1\u00a0200",
    "ev;1.200",
    "ev;1200,0",
    "ev,1.2E+03",
    "ev,１２００",
    "7,ev,1200,0.5,checked",
  ])("reads the count of %j, and leaves out a total", (line) => {
    expect(read(line, "yol\t2", "Total\t1202")).toEqual({ ev: 1200, yol: 2 });
  });

  test("turns ranks into counts", () => {
    expect(read("a", "b", "c", "d")).toEqual({ a: 4, b: 2, c: 1, d: 1 });
  });

  test("names the line that breaks the pattern", () => {
    expect(() => read("ev 5", "yol")).toThrow("list:2: expected a word and its count");
    expect(() => read("")).toThrow("list: the list has no words");
  });
});

describe("weights", () => {
  test("share a word's count among its analyses", () => {
    const analyze = () => [
      { output: "a<n>b<v><past>", weight: 1 },
      { output: "c<n>", weight: 1 + Math.log(3) },
    ];
    const counts = countLemmas(new Map([["word", 8]]), analyze);
    expect([...counts].map(([lemma, count]) => `${lemma} ${count.toFixed(1)}`)).toEqual(["a 6.0", "b 6.0", "c 2.0"]);
  });

  test("replace only a table's weights", () => {
    const weigh = (lemma: string) => lemma.length;
    expect(reweighTable("weight\tlemma\n9\tev\n% note\n", "t", weigh)).toBe("weight\tlemma\n2\tev\n% note\n");
    expect(reweighTable('Lemma,note\nyol,"a, b"\n', "t", weigh)).toBe('Lemma,note,weight\nyol,"a, b",3\n');
    expect(() => reweighTable("ev\n", "t", weigh)).toThrow('needs a header row with a "lemma" column');
  });
});
