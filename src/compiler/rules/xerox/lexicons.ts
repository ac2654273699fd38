// The network of a lexc file. Each entry becomes a word that begins with the label of its lexicon and ends with that of
// its continuation, so one run of the construction for sorted words shares all prefixes and suffixes. Those labels are
// then turned into empty arcs.
import type { Span } from "../../../dsl/diagnostics.js";
import { fromWords } from "../../../fst/from-words.js";
import { ArcList, type Fst } from "../../../fst/fst.js";
import { EPSILON, FREE } from "../../../fst/labels.js";
import { optimize } from "../../../fst/minimize.js";
import { type Word, WordList } from "../../../fst/word-list.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import type { Naming } from "../../foreign/named-symbols.js";
import type { Family } from "../../plan/family.js";
import { internalSymbol } from "../algebra.js";
import { operation } from "./calculus.js";
import { copyInto } from "./substitution.js";

/** In place of a lexicon's number. */
export const WORD_ENDS = -1;

export interface LinkedEntry extends Word {
  /** For an entry in `< >`, which of the step's inputs comes before the labels; otherwise −1. */
  input: number;
  next: number;
  span: Span;
}

export interface Lexicons extends Naming {
  /** The first is the root. */
  lexicons: { name: string; entries: LinkedEntry[] }[];
  /** The entries are too many to hash as JSON, so the key has a digest of their sources instead. */
  toJSON(): string;
}

export const lexiconNetwork: Family<Lexicons> = operation(
  "lexc",
  ({ lexicons }, inputs, { ws }) => link(ws, lexicons, inputs),
  {
    remembered: true,
    isLexicon: true,
  },
);

function link(ws: NamedWorkspace, lexicons: Lexicons["lexicons"], inputs: Fst[]): Fst {
  const { labels } = ws;
  const digit = (value: number): number => internalSymbol(ws, `lexicon ${value}`);
  // The last is for the end of the word.
  const links = Array.from({ length: lexicons.length + 1 }, (_, i) => labels.intern(digit(i >> 8), digit(i & 255)));
  const linkOf = new Map(links.map((label, lexicon) => [label, lexicon]));
  const following = ({ next }: LinkedEntry): number => (next === WORD_ENDS ? lexicons.length : next);
  const list = new WordList();
  lexicons.forEach(({ entries }, lexicon) => {
    for (const entry of entries) {
      if (entry.input >= 0) continue;
      list.labels.push(links[lexicon]);
      for (const label of entry.labels) list.labels.push(label);
      list.labels.push(links[following(entry)]);
      list.endWord(entry.cost);
    }
  });
  const words = fromWords(ws, list);

  // State i is where lexicon i begins. The start of `words` is left out, as its arcs leave from those states.
  const out = new ArcList();
  out.setFinal(lexicons.length);
  let offset = links.length;
  for (let state = 0; state < words.states; state++) {
    for (let arc = words.first[state]; arc < words.first[state + 1]; arc++) {
      const label = words.label[arc];
      const cost = labels.cost(label);
      const lexicon = linkOf.get(cost === FREE ? label : labels.withCost(label, FREE));
      const target = offset + words.target[arc];
      if (lexicon === undefined) out.arc(offset + state, label, target);
      else if (state === 0) out.arc(lexicon, labels.intern(EPSILON, EPSILON, cost), target);
      // A word that is given twice with two costs has the cost after its last label.
      else for (const paid of costsAfter(ws, words, words.target[arc], label)) out.arc(offset + state, paid, lexicon);
    }
  }
  offset += words.states;

  lexicons.forEach(({ entries }, lexicon) => {
    for (const entry of entries.filter(({ input }) => input >= 0)) {
      const fst = optimize(ws, inputs[entry.input]);
      const last = labels.withCost(entry.labels[0] ?? EPSILON, entry.cost);
      out.arc(lexicon, EPSILON, offset);
      copyInto(out, fst, offset, (state) => out.arc(state, last, following(entry)));
      offset += fst.states;
    }
  });
  return out.build();
}

/** Empty labels for the ways to end a word from `state`, each with the cost of `link` added. */
function costsAfter({ labels }: NamedWorkspace, words: Fst, state: number, link: number): number[] {
  const endings = [
    ...(words.final[state] ? [EPSILON] : []),
    ...words.label.subarray(words.first[state], words.first[state + 1]),
  ];
  return endings.map((ending) => labels.combine(EPSILON, EPSILON, link, ending));
}
