// Text as a grammar spells it. Most words are in that form already, so a cheap test comes before the rules are run.

import { EPSILON } from "../fst/labels.js";
import { END_BIT } from "../runtime/lookahead.js";
import { OTHER } from "../runtime/symbols.js";
import type { Transducer } from "../runtime/transducer.js";
import type { View } from "../runtime/view.js";

/** NFC, and then a normaliser's rules on each word. */
export function normalizeText(text: string, rules: Transducer | undefined): string {
  if (!rules) return composed(text);
  if (!detectors.has(rules)) detectors.set(rules, new ChangeDetector(rules.view("generate")));
  const detector = detectors.get(rules)!;
  const apply = (word: string): string =>
    detector.mayChange(word) ? (rules.generate(word, { maxResults: 1 })[0]?.output ?? word) : word;
  return /\s|^$/.test(text) ? composed(text).replace(/\S+/g, apply) : apply(composed(text));
}

/** NFC. Ordering a run of marks takes quadratic time, so in long text a run is cut after 32, more than any script has. */
export function composed(text: string): string {
  if (text.length < 4096) return text.normalize("NFC");
  return text
    .split(/(?<=\p{M}{32})(\p{M}{32})/u)
    .map((piece) => piece.normalize("NFC"))
    .join("");
}

const detectors = new WeakMap<Transducer, ChangeDetector>();
const MAX_SUBSETS = 2000;
const MAX_MEMBERS = 200;

/** Where the rules can be after some text: each member is twice a state, plus one if its path has changed the text. */
interface Subset {
  members: number[];
  endsChanged: boolean;
  /** By symbol; null where the detector gives up. */
  next: (Subset | null | undefined)[];
}

/** The subset construction, done as words need it. It errs only towards "may change". */
class ChangeDetector {
  private readonly subsets = new Map<string, Subset>();
  /** By UTF-16 unit: the symbol that it is read as, or EPSILON if that takes more than one unit to tell. */
  private readonly symbolOf = new Uint16Array(0x10000);
  private readonly start: Subset | null;

  constructor(private readonly view: View) {
    this.symbolOf.fill(Math.max(EPSILON, view.other)).fill(EPSILON, 0xd800, 0xe000);
    view.symbols.forEach((name, symbol) => name.length === 1 && (this.symbolOf[name.charCodeAt(0)] = symbol));
    view.symbols.forEach((name, symbol) => {
      if (name.length > 1 && symbol !== view.other && view.bits[symbol] !== END_BIT)
        this.symbolOf[name.charCodeAt(0)] = EPSILON;
    });
    this.start = this.subsetOf(new Set([0]));
  }

  mayChange(word: string): boolean {
    let subset = this.start;
    for (let i = 0, { length } = word; subset && i < length; i++) {
      const symbol = this.symbolOf[word.charCodeAt(i)];
      if (symbol === EPSILON) return true;
      if (subset.next[symbol] === undefined) {
        const reached = new Set(subset.members.flatMap((member) => this.follow(member, symbol)));
        subset.next[symbol] = this.subsetOf(reached);
      }
      subset = subset.next[symbol]!;
    }
    return subset?.endsChanged ?? true;
  }

  private follow(member: number, symbol: number): number[] {
    const { first, label, target, input, output, symbols, other } = this.view;
    const reached: number[] = [];
    for (let arc = first[member >> 1]; arc < first[(member >> 1) + 1]; arc++) {
      if (input[label[arc]] !== symbol) continue;
      const keeps = symbol === other ? symbols[output[label[arc]]] === OTHER : output[label[arc]] === symbol;
      reached.push(2 * target[arc] + (keeps ? member & 1 : 1));
    }
    return reached;
  }

  private subsetOf(reached: Set<number>): Subset | null {
    for (const member of reached) {
      if (reached.size > MAX_MEMBERS) return null;
      for (const next of this.follow(member, EPSILON)) reached.add(next);
    }
    const members = [...reached].sort((a, b) => a - b);
    const key = members.join();
    if (!this.subsets.has(key) && this.subsets.size < MAX_SUBSETS) {
      const endsChanged = members.some((member) => member & 1 && this.view.final[member >> 1]);
      this.subsets.set(key, { members, endsChanged, next: Array.from(this.view.symbols, () => undefined) });
    }
    return this.subsets.get(key) ?? null;
  }
}
