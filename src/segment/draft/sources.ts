// Writes a draft as the files of a language folder, for a person to rename and correct.

import { format } from "../../dsl/format/format.js";
import { formatRow } from "../../text/table.js";
import { groupBy } from "../sampler.js";
import { type Draft, END } from "./draft.js";
import { changeName, classOf, normalizerFor, sandhiOf } from "./rules.js";
import type { Affix } from "./slots.js";

export const STEMS_FILE = "stems.tsv";
const EXAMPLES = 3;
const AFFIXES_SHOWN = 8;
/** What a guessed stem pays for each letter, beside what any guess pays, so that affixes are taken off it. */
const LETTER_WEIGHT = 1.5;

/** `typed` has the letters that the list had before it was put in small letters. */
export function sourcesOf(draft: Draft, name: string, typed: Iterable<string>): Record<string, string> {
  const writer = new Writer(draft);
  const normalizer = normalizerFor(typed, writer.letters);
  const manifest = {
    name,
    entry: "main.mlfst",
    ...(normalizer && { normalizer: "normalize.mlfst" }),
    transducers: ["open.mlfst"],
    resources: ["segmenter.model"],
    tags: writer.tags(),
  };
  const grammars = {
    "main.mlfst": writer.main(),
    "affixes.mlfst": writer.affixes(),
    ...(writer.hasRules && { "sandhi.mlfst": sandhiOf(draft) }),
    "open.mlfst": writer.open(),
    ...(normalizer && { "normalize.mlfst": normalizer }),
  };
  return {
    "language.json": `${JSON.stringify(manifest, null, 2).replace(/\{\s+("description": .*)\s+\}/g, "{ $1 }")}\n`,
    [STEMS_FILE]: writer.stems(),
    ...Object.fromEntries(Object.entries(grammars).map(([path, text]) => [path, format({ path, text })])),
  };
}

const paradigmName = (k: number): string => `p${k + 1}`;
const slotName = ({ isPrefix, slot }: Affix): string => `${isPrefix ? "prefix" : "suffix"}-${slot + 1}`;
class Writer {
  readonly letters: Set<string>;
  readonly hasRules: boolean;
  private readonly wordsOfStem: Map<string, number[]>;
  private readonly tagNames = new Map<string, string>();
  private readonly slots: Map<string, Affix[]>;

  constructor(private readonly draft: Draft) {
    const { words, cuts, affixes, sounds, changes, insertions } = draft;
    this.letters = new Set(words.flatMap((word) => Array.from(word)));
    this.hasRules = sounds.signs.size + changes.length + insertions.length > 0;
    this.wordsOfStem = groupBy(words.keys(), (index) => cuts[index].stem);
    this.slots = groupBy(affixes, slotName);
  }

  tags(): Record<string, { description: string }> {
    const describe = (affix: Affix): string => `${this.shown(affix)}, as in ${this.draft.words[affix.words[0]]}`;
    const byTag = groupBy(
      this.draft.affixes.toSorted((a, b) => b.words.length - a.words.length),
      (affix) => this.tagOf(affix),
    );
    return Object.fromEntries(Array.from(byTag, ([tag, [affix]]) => [tag, { description: describe(affix) }]));
  }

  /** The stems with most words come first, as they are the ones worth correcting. */
  stems(): string {
    const { sounds, changes } = this.draft;
    const rows = [...this.wordsOfStem]
      .sort((a, b) => b[1].length - a[1].length)
      .map(([stem, words]) => {
        const changed = changes.flatMap(({ stems }, i) => (stems.has(stem) ? changeName(i) : []));
        const classes = [this.classesOf(stem), ...changed].join(" ");
        return [sounds.spell(stem), classes, `${this.weightOf(words)}`, `${words.length}`, this.examples(words)];
      });
    return [["lemma", "class", "weight", "words", "evidence"], ...rows].map((row) => `${formatRow(row)}\n`).join("");
  }

  main(): string {
    return `% A draft, induced from a word list. Correct ${STEMS_FILE}, and rename the tags of affixes.mlfst.

@import "affixes"${this.hasRules ? '\n@import "sandhi"' : ""}

@lexicon $stem$
  @from "${STEMS_FILE}"
@end

${this.word("$stem$")}`;
  }

  open(): string {
    return `% For guessing: the same affixes on any stem, in any paradigm.

@import "main"

@lexicon $any-paradigm$
  <> = <>  ${this.draft.paradigms.followers.map((_, k) => paradigmName(k)).join(" ")}
@end

$letter$ = ${classOf(this.letters)} @${LETTER_WEIGHT}

${this.word("($stem$ | $letter$ $letter$+ @5) $any-paradigm$", "$guess$")}`;
  }

  affixes(): string {
    const { followers, classesOf } = this.draft.paradigms;
    const stems = [...this.wordsOfStem].sort((a, b) => b[1].length - a[1].length).map(([stem]) => stem);
    const paradigms = followers.map((taken, k) => {
      const members = stems.filter((stem) => classesOf.get(stem)!.includes(k));
      const shown = [...new Set(taken.map((affix) => (affix === END ? "∅" : this.shown(affix))))].slice(
        0,
        AFFIXES_SHOWN,
      );
      const examples = members.slice(0, EXAMPLES).map((stem) => this.draft.sounds.spell(stem));
      const who = members.length > 0 ? `${members.length} stems: ${examples.join(", ")}` : "suffixes only";
      return `%   ${paradigmName(k)}: ${shown.join(" ")}  (${who})`;
    });
    const lexicons = [...this.slots].map(([slot, affixes]) => {
      const entries = affixes.map((affix) => {
        const classes = affix.isPrefix ? "" : `${this.classesOf(affix)}  ${this.after(affix)}`;
        const form = this.draft.sounds.spell(affix.form);
        return `  <${this.tagOf(affix)}> = ${form}  ${classes}  @${this.weightOf(affix.words)}  % ${this.examples(affix.words)}`;
      });
      return `@lexicon $${slot}$\n${entries.join("\n")}\n@end\n`;
    });
    return `% The affixes, slot by slot. A stem or a suffix belongs to paradigms, and a suffix comes after those that take it:
%
${paradigms.join("\n")}

${lexicons.join("\n")}
% The paradigms with which a word may end.
@lexicon $end$
  <> = <>  ${this.after(END)}
@end
`;
  }

  private word(stem: string, name: string = "$word$"): string {
    const slots = (isPrefix: boolean): string[] =>
      [...this.slots].flatMap(([slot, [first]]) => (first.isPrefix === isPrefix ? `  ${slot}?  $${slot}$` : []));
    const lines = [...slots(true), `  stem  ${stem}`, ...slots(false), "  end  $end$"];
    return `@word ${name}\n${lines.join("\n")}\n@end\n\n${name}${this.hasRules ? " || $sandhi$" : ""}\n`;
  }

  /** A form has one tag, in whichever slots it stands. */
  private tagOf(affix: Affix): string {
    const form = this.shown(affix);
    if (!this.tagNames.has(form)) this.tagNames.set(form, `a${this.tagNames.size + 1}`);
    return this.tagNames.get(form)!;
  }

  private after(follower: Affix | typeof END): string {
    const hosts = this.draft.paradigms.followers.flatMap((taken, k) =>
      taken.includes(follower) ? paradigmName(k) : [],
    );
    return `after ${hosts.join("|")}`;
  }

  private classesOf(host: string | Affix): string {
    return this.draft.paradigms.classesOf.get(host)!.map(paradigmName).join(" ");
  }

  private shown({ form, isPrefix }: Affix): string {
    return isPrefix ? `${this.draft.sounds.spell(form)}-` : `-${this.draft.sounds.spell(form)}`;
  }

  private examples(words: number[]): string {
    return words
      .slice(0, EXAMPLES)
      .map((index) => this.draft.words[index])
      .join(" ");
  }

  /** Whole numbers let the transducer share the ends of its stems. */
  private weightOf(words: number[]): number {
    return Math.round(Math.log(this.draft.words.length / words.length));
  }
}
