// An analysis in the terms of Universal Dependencies. A written word may hold a compound, a verb and several clitics,
// but has one part of speech there, so one morpheme is taken for its head, and only the features that describe that
// head are kept. A language's universal.tsv adds the conventions of its treebanks.

import { InputError, type Place } from "../errors.js";
import type { Feats } from "../text/conllu.js";
import type { Analysis, Morpheme } from "./analysis.js";
import { AnalysisPattern, readRules } from "./analysis-patterns.js";
import type { Language } from "./language.js";

export interface UniversalAnalysis {
  lemma: string;
  upos?: string;
  feats: Feats;
  weight: number;
}

const RESOURCE = "universal.tsv";
const PARTS_OF_SPEECH = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split(" ");
const NOUNS = new Set<string | undefined>(["NOUN", "PROPN"]);
const VERBS = new Set<string | undefined>(["VERB", "AUX"]);
/** What a verb can make a compound verb with. */
const PREVERBS = new Set<string | undefined>(["NOUN", "ADJ", "ADV", "ADP"]);
/** What an earlier verb of a chain still says of the whole. */
const LASTING_FEATURES = ["Voice", "Aspect"];

const asText = ({ lemma, tags }: Morpheme): string => lemma + tags.map((tag) => `<${tag}>`).join("");

export class Universal {
  /** The parts of speech of morphemes that their tags would give another. */
  private readonly exceptions: [AnalysisPattern, string][] = [];
  /** The parts of speech that a word's ending gives it. */
  private readonly endings: [AnalysisPattern, string][] = [];
  /** For each part of speech that is limited, `Name` or `Name=Value` for all that it may have. */
  private readonly allowed = new Map<string, Set<string>>();

  constructor(private readonly language: Language) {
    for (const { cells, place } of readRules(language, RESOURCE, ["rule", "upos", "items"])) {
      const [rule, uposes, items] = [cells[0], cells[1].split(/\s+/), cells[2]];
      const unknown = uposes.find((upos) => !PARTS_OF_SPEECH.includes(upos));
      if (unknown) throw new InputError(`"${unknown}" must be one of ${PARTS_OF_SPEECH.join(", ")}`, place);
      if (rule === "features") for (const upos of uposes) this.allow(upos, items, place);
      else if (rule !== "morpheme" && rule !== "ending")
        throw new InputError(`"${rule}" must be one of morpheme, ending, features`, place);
      else if (uposes.length > 1) throw new InputError(`a row for ${rule}s gives one part of speech`, place);
      else (rule === "ending" ? this.endings : this.exceptions).push([new AnalysisPattern(items, place), uposes[0]]);
    }
  }

  of({ output, morphemes, weight }: Analysis): UniversalAnalysis {
    // Tags before the first lemma are a prefix's, and describe the stem after them.
    const stems = morphemes.length > 1 && morphemes[0].lemma === "" ? morphemes.slice(1) : morphemes;
    const uposes = stems.map((stem) => this.partOfSpeech(stem));
    const byEnding = this.endings.find(([pattern]) => pattern.ends(output))?.[1];
    const head = this.headOf(stems, uposes, byEnding === undefined);
    const upos = byEnding ?? uposes[head];
    const prefix = stems === morphemes ? {} : this.featuresOf(morphemes[0]);
    const all = Object.entries({ ...prefix, ...this.featuresFrom(stems.slice(head), uposes.slice(head)) });
    const allowed = this.allowed.get(upos ?? "X") ?? this.allowed.get("");
    const feats = all.filter(([name, value]) => !allowed || allowed.has(name) || allowed.has(`${name}=${value}`));
    return { lemma: this.lemmaOf(stems, head), upos, feats: Object.fromEntries(feats), weight };
  }

  private allow(upos: string, items: string, place: Place): void {
    // Once a language lists features, a part of speech without a row has none.
    this.allowed.set("", new Set());
    const allowed = this.allowed.get(upos) ?? this.allowed.set(upos, new Set()).get(upos)!;
    for (const item of items.split(/\s+/)) {
      const [, name, values] = /^([^=,|]+)(?:=([^=|]+))?$/.exec(item) ?? [];
      if (!name) throw new InputError(`"${item}" is not a feature, such as Case or Case=Acc,Dat`, place);
      for (const entry of values?.split(",").map((value) => `${name}=${value}`) ?? [name]) allowed.add(entry);
    }
  }

  private partOfSpeech(morpheme: Morpheme): string | undefined {
    const text = asText(morpheme);
    const exception = this.exceptions.find(([pattern]) => pattern.begins(text));
    return exception?.[1] ?? morpheme.tags.map((tag) => this.language.tags[tag]?.upos).find(Boolean);
  }

  private featuresOf({ tags }: Morpheme): Feats {
    return Object.assign({}, ...tags.map((tag) => this.language.tags[tag]?.features));
  }

  /** The last noun or numeral of a compound, or the verb that an uninflected word makes a compound verb with. */
  private headOf(stems: Morpheme[], uposes: (string | undefined)[], mayBeVerb: boolean): number {
    const isBare = (stem: Morpheme): boolean => {
      const { Case = "Nom", Number } = this.featuresOf(stem);
      return Case === "Nom" && Number !== "Plur";
    };
    const modifies = (upos: string | undefined, next: string | undefined): boolean =>
      (NOUNS.has(next) && (NOUNS.has(upos) || /^(?:ADJ|NUM|DET)$/.test(upos ?? ""))) ||
      (upos === "NUM" && next === "NUM");
    let head = 0;
    while (modifies(uposes[head], uposes[head + 1])) head++;
    return mayBeVerb && uposes[head + 1] === "VERB" && PREVERBS.has(uposes[head]) && isBare(stems[head])
      ? head + 1
      : head;
  }

  /** A verb is inflected at the end of its chain. Any other head stops where a verb, or another word like it, begins. */
  private featuresFrom(stems: Morpheme[], uposes: (string | undefined)[]): Feats {
    let feats = stems.length > 0 ? this.featuresOf(stems[0]) : {};
    for (let i = 1; i < stems.length; i++) {
      const own = this.featuresOf(stems[i]);
      if (!VERBS.has(uposes[i])) {
        if (uposes[i] !== undefined && !/^(?:PART|ADP|CCONJ|SCONJ)$/.test(uposes[i]!)) break;
        feats = { ...own, ...feats };
      } else if (!VERBS.has(uposes[0])) break;
      else if (own.VerbForm === undefined) feats = { ...feats, ...own };
      else
        feats = {
          ...Object.fromEntries(Object.entries(feats).filter(([name]) => LASTING_FEATURES.includes(name))),
          ...own,
        };
    }
    return feats;
  }

  /** A compound's lemma is all of it up to its head, uninflected. */
  private lemmaOf(stems: Morpheme[], head: number): string {
    if (head === 0) return stems[0]?.lemma ?? "";
    const bare = [...stems.slice(0, head), { ...stems[head], tags: stems[head].tags.slice(0, 1) }];
    const [joined] = this.language.analyzer.generate(bare.map(asText).join(""), { maxResults: 1 });
    return joined?.output ?? stems[0].lemma;
  }
}

const converters = new WeakMap<Language, Universal>();

export function toUniversal(analysis: Analysis, language: Language): UniversalAnalysis {
  if (!converters.has(language)) converters.set(language, new Universal(language));
  return converters.get(language)!.of(analysis);
}
