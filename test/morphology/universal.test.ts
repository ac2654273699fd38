import { expect, it } from "vitest";
import { toAnalysis } from "../../src/morphology/analysis.js";
import { toUniversal } from "../../src/morphology/universal.js";
import { formatFeats } from "../../src/text/conllu.js";
import { languageOf } from "../support/language.js";

const GRAMMAR = "(sun <n>:<> <mod>:s)? spot <n>:<> (weld <v>:<>)?";
const TAGS = {
  n: { upos: "NOUN" },
  v: { upos: "VERB" },
  aux: { upos: "AUX" },
  pl: { features: { Number: "Plur" } },
  loc: { features: { Case: "Loc" } },
  neg: { features: { Polarity: "Neg" } },
  pass: { features: { Voice: "Pass" } },
  past: { features: { Tense: "Past", VerbForm: "Fin" } },
  conv: { features: { Tense: "Pres", VerbForm: "Conv" } },
  imp: { features: { Mood: "Imp", VerbForm: "Fin" } },
  part: { features: { Tense: "Past", VerbForm: "Part" } },
};
const withRules = (...rows: string[]) =>
  languageOf(GRAMMAR, TAGS, { resources: { "universal.tsv": ["rule\tupos\titems", ...rows, ""].join("\n") } });
const convert = (output: string, language) => {
  const { lemma, upos, feats } = toUniversal(toAnalysis({ output, weight: 0 }), language);
  return `${lemma} ${upos} ${formatFeats(feats)}`;
};
const plain = languageOf(GRAMMAR, TAGS);

it.each([
  ["sun<n><mod>spot<n><pl>'s<aux><past>", "sunsspot NOUN Number=Plur"],
  ["spot<n><pl>'s<aux>", "spot NOUN Number=Plur"],
  ["spot<n>weld<v><past>", "spotweld VERB Tense=Past|VerbForm=Fin"],
  ["spot<n><loc>weld<v><past>", "spot NOUN Case=Loc"],
  ["weld<v><pass><conv>go<v><imp>", "weld VERB Mood=Imp|VerbForm=Fin|Voice=Pass"],
  ["weld<v><past>n't<aux><neg>", "weld VERB Polarity=Neg|Tense=Past|VerbForm=Fin"],
  ["<neg>weld<v><past>", "weld VERB Polarity=Neg|Tense=Past|VerbForm=Fin"],
])("%s is %s", (analysis, expected) => expect(convert(analysis, plain)).toBe(expected));

it("follows a language's conventions", () => {
  const language = withRules("morpheme\tAUX\tbe<v>", "ending\tADJ\t<part>", "features\tADJ VERB\tVerbForm=Fin,Part");
  expect(
    ["spot<n><pl>be<v><past>", "spot<n>be<v><past>", "weld<v><part>", "weld<v><conv>"].map((analysis) =>
      convert(analysis, language),
    ),
  ).toEqual(["spot NOUN _", "spot NOUN _", "weld ADJ VerbForm=Part", "weld VERB _"]);
});

it.each([
  ["ending\tadj\t<part>", '"adj" must be one of ADJ'],
  ["start\tADJ\t<part>", '"start" must be one of morpheme'],
  ["features\tADJ\tCase=", '"Case=" is not a feature'],
])("refuses the row %j", (row, message) => {
  expect(() => convert("spot<n>", withRules(row))).toThrow(`universal.tsv:2: ${message}`);
});
