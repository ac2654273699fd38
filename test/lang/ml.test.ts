import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { loadLanguage } from "../../src/node/languages.js";
import { paradigm } from "../../src/workbench/paradigm/paradigm.js";
import { ROOT } from "../support/cli.js";

const ml = loadLanguage("ml");
const outputs = (results) => results.map((result) => result.output);
const analyses = (word: string) => outputs(ml.analyze(word));
const forms = (analysis: string) => outputs(ml.generate(analysis));

const folder = join(ROOT, "lang/ml/tests");
const tables = readdirSync(folder).map((name) => {
  const lines = readFileSync(join(folder, name), "utf8").split("\n");
  return { name, rows: lines.filter((line) => /^[^%]/.test(line)).map((line) => line.split("\t")) };
});
const pairs = tables.flatMap(({ rows }) => rows).filter(([, analysis]) => !/^[-!]/.test(analysis));

function holds([word, analysis, oneway]: string[]) {
  if (analysis === "-") return analyses(word).length === 0;
  if (analysis.startsWith("!")) return !analyses(word).includes(analysis.slice(1));
  return analyses(word).includes(analysis) && forms(analysis).includes(word) !== Boolean(oneway);
}

describe("Malayalam", () => {
  test.each(tables)("passes $name", ({ rows }) => {
    expect(rows.filter((row) => !holds(row))).toEqual([]);
  });

  test("has 450 round trips, which use only tags that the manifest describes", () => {
    expect(pairs.length).toBeGreaterThanOrEqual(450);
    const tags = new Set(pairs.flatMap(([, analysis]) => analysis.match(/(?<=<)[^>]+/g)));
    expect([...tags].filter((tag) => !(tag in ml.tags))).toEqual([]);
  });

  test.each([
    ["an old chillu", "അവന്\u200d", "അവൻ"],
    ["an old chillu inside a word", "അവര്\u200dക്ക്", "അവർക്ക്"],
    ["ൻറ", "അവൻറെ", "അവന്റെ"],
    ["ൻ്റ", "അവൻ്റെ", "അവന്റെ"],
    ["ൻറ with an old chillu", "അവന്\u200dറെ", "അവന്റെ"],
    ["a split vowel sign", "പ\u0d47\u0d3eയി", "പോയി"],
    ["its halves in the wrong order", "പ\u0d3e\u0d47യി", "പോയി"],
    ["ൈ as two signs", "ക\u0d46\u0d46", "കൈ"],
    ["the old sign for au", "പൌരൻ", "പൗരൻ"],
    ["the dot reph", "ഓൎമ്മ", "ഓർമ്മ"],
    ["the half-u", "കാടു്", "കാട്"],
    ["a stray non-joiner", "കാട്\u200c", "കാട്"],
    ["a stray joiner", "കാടുകൾ\u200d", "കാടുകൾ"],
    ["a zero-width space", "കാടു\u200bകൾ", "കാടുകൾ"],
    ["a soft hyphen", "കാടു\u00adകൾ", "കാടുകൾ"],
  ])("reads %s", (_, typed, standard) => {
    expect(analyses(standard)).not.toEqual([]);
    expect(analyses(typed)).toEqual(analyses(standard));
  });

  test.each([
    ["അതു", "അത്<prn>"],
    ["ചിലവിൽ", "ചെലവ്<n><locative>"],
    ["അത്കൊണ്ട്", "അത്<prn>കൊണ്ട്<cnj>"],
    ["താപഊർജ്ജം", "താപം<n><adj>ഊർജ്ജം<n>"],
  ])("understands %s but never writes it", (word, analysis) => {
    expect(analyses(word)).toContain(analysis);
    expect(forms(analysis)).not.toContain(word);
  });

  test.each([
    ["പുഴ<n><allative>", "പുഴയിലേക്ക്"],
    ["മകൻ<n><genitive>", "മകന്റെ"],
    ["പഴം<n><locative>", "പഴത്തിൽ"],
    ["കള്ളൻ<n><pl>", "കള്ളന്മാർ"],
    ["പഠിക്കുക<v><present>", "പഠിക്കുന്നു"],
    ["വരുക<v><past>എന്ന്<cnj>", "വന്നെന്ന്"],
    ["ഓടുക<v><cvb-adv-part-past>പോകുക<v><past>", "ഓടിപ്പോയി"],
    ["വാഴ<n><adj>പഴം<n>", "വാഴപ്പഴം"],
    ["സൂര്യൻ<n><adj>ഉദയം<n>", "സൂര്യോദയം"],
    ["കല<n><adj>വാസന<n>", "കലാവാസന"],
    ["പോകുക<v><compulsive-mood>", "പോകണം"],
    ["വരുക<v><causative-voice>", "വരുത്തുക"],
    ["മകൻ<n><vocative>", "മകനേ"],
    ["മനുഷ്യൻ<n><pl>", "മനുഷ്യർ"],
    ["പൂവ്<n><pl>", "പൂക്കൾ"],
    ["വയ്ക്കുക<v><causative-voice>", "വയ്പ്പിക്കുക"],
  ])("writes %s as %s first", (analysis, word) => {
    expect(forms(analysis)[0]).toBe(word);
  });

  test.each([
    ["മരങ്ങളിൽ", "മരം<n><pl><locative>"],
    ["വന്നു", "വരുക<v><past>"],
    ["തലമുറ", "തലമുറ<n>"],
    ["എന്ന്", "എന്ന്<cnj>"],
    ["എന്നാൽ", "എന്നാൽ<cnj>"],
    ["തന്നെ", "തന്നെ<indeclinable>"],
    ["അധ്യാപകനായ", "അധ്യാപകൻ<n><n-v-compound>ആകുക<v><adv-clause-rp-past>"],
    ["കള്ളനായ", "കള്ളൻ<n><n-v-compound>ആകുക<v><adv-clause-rp-past>"],
    ["രണ്ടാഴ്ചത്തേക്ക്", "രണ്ട്<ones><cardinal><adj>ആഴ്ച<n><allative>"],
    ["സംസ്ഥാനത്തെ", "സംസ്ഥാനം<n><locative>എ<indeclinable>"],
    ["വർഷത്തെ", "വർഷം<n><locative>എ<indeclinable>"],
    ["മരത്തെ", "മരം<n><accusative>"],
    ["ചെയ്തിരുന്നത്", "ചെയ്യുക<v><cvb-adv-part-past>ഇരിക്കുക<v><adv-clause-rp-past><n><deriv>"],
    ["വലുതായില്ല", "വലുത്<n><n-v-compound>ആകുക<v><past>ഇല്ല<neg>"],
    ["ഹാജരായി", "ഹാജർ<n>ആയി<cnj>"],
    ["ട്രംപ്", "ട്രംപ്<np>"],
    ["താലിബാൻ", "താലിബാൻ<np>"],
    ["വളപട്ടണം", "വളപട്ടണം<np>"],
    ["കുരങ്ങുപനി", "കുരങ്ങുപനി<n>"],
    ["സമുദ്രനിരപ്പ്", "സമുദ്രനിരപ്പ്<n>"],
  ])("reads %s as %s first", (word, analysis) => {
    expect(analyses(word)[0]).toBe(analysis);
  });

  test.each([
    ["കാട്+ആയി", "കാടായി"],
    ["അല്ല+എന്ന്", "അല്ലെന്ന്"],
    ["ഒരു+ആന", "ഒരാന"],
    ["ആയി+ഇല്ല", "ആയില്ല"],
    ["മധു+ഇനെ", "മധുവിനെ"],
    ["അ+അർ", "അവർ"],
    ["പണം+പെട്ടി", "പണപ്പെട്ടി"],
    ["പൂ+തോട്ടം", "പൂന്തോട്ടം"],
    ["പൂ+കാവനം", "പൂങ്കാവനം"],
    ["നാട്+ഇൽ", "നാട്ടിൽ"],
    ["നിഃ+രസം", "നീരസം"],
    ["മരം+കൾ+ഇൽ+ഉം", "മരങ്ങളിലും"],
  ])("joins %s", (parts, word) => {
    expect(ml.transducer("sandhi").generate(parts)[0].output).toBe(word);
  });

  const tableOf = (lemma: string) => {
    const subject = { transducer: ml.analyzer, normalize: (word) => word };
    return paradigm(subject, lemma, { tags: ml.tags }).tables[0];
  };

  test("declines a noun as a textbook does", () => {
    const { columns, rows } = tableOf("മകൻ<n>");
    expect(columns).toEqual(["", "<pl>"]);
    expect(rows.slice(0, 7).map(({ cells }) => cells.flatMap((cell) => cell!.forms).join(" "))).toEqual([
      "മകൻ മക്കൾ",
      "മകനെ മക്കളെ",
      "മകനോട് മക്കളോട്",
      "മകന് മക്കൾക്ക്",
      "മകനാൽ മക്കളാൽ",
      "മകന്റെ മക്കളുടെ",
      "മകനിൽ മക്കളിൽ",
    ]);
  });

  test.each(["പൂവ്<n>", "അധ്യാപകൻ<n>", "ഡോക്ടർ<eng>", "വരുക<v>", "നടക്കുക<v>", "എഴുതുക<v>"])(
    "opens the paradigm of %s with its cases or tenses, and settles no first form by a tie",
    (lemma) => {
      const { rows } = tableOf(lemma);
      expect(rows[1].heading).toBe(lemma.endsWith("<v>") ? "<past>" : "<accusative>");
      const cells = rows.flatMap((row) => row.cells.filter((cell) => cell !== null));
      expect(cells.filter((cell) => cell.forms.join().includes("?"))).toEqual([]);
      const isTied = ([first, second]) => first.weight === second?.weight;
      expect(cells.filter(({ analysis }) => isTied(ml.generate(analysis)))).toEqual([]);
    },
  );

  test("inflects stems that it does not list", () => {
    const open = ml.transducer("open");
    expect(outputs(open.analyze("ഝുമരങ്ങളിലാണ്"))).toContain("ഝുമരം<n><pl><locative>ആണ്<aff>");
    expect(outputs(open.analyze("ഝുമരിച്ചില്ല"))).toContain("ഝുമരിക്കുക<v><past>ഇല്ല<neg>");
  });

  test("knows the kinds of names", () => {
    const kinds = ["സീത", "കണ്ണൂർ", "നാസ", "തുളു"].flatMap((name) => outputs(ml.transducer("name-kinds").analyze(name)));
    expect(kinds).toEqual(["സീത<np><person>", "കണ്ണൂർ<np><place>", "നാസ<np><organisation>", "തുളു<np><language>"]);
  });

  test("stays under 8 MB gzipped", () => {
    expect(gzipSync(readFileSync(join(ROOT, "compiled/ml/analyzer.mlt")), { level: 1 }).length).toBeLessThan(8e6);
  });
});
