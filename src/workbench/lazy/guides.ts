// The questions that are put to a lazy machine: a word, a beginning, a lemma with any tags.
import { type Monitor, REJECT } from "../../fst/filter.js";
import { EPSILON, type Side } from "../../fst/labels.js";
import { isTag, type NamedWorkspace } from "../../runtime/symbols.js";

/** The paths with these symbols on one side. */
export function wordGuide({ labels }: NamedWorkspace, side: Side, symbols: readonly number[]): Monitor {
  return {
    next(at, label) {
      const symbol = labels[side](label);
      return symbol === EPSILON ? at : symbol === symbols[at] ? at + 1 : REJECT;
    },
    accepts: (at) => at === symbols.length,
  };
}

/** The generated paths whose analysis is a text, however its symbols are cut. A state is how much of it has been spelt. */
export function analysisGuide({ labels, symbols }: NamedWorkspace, text: string): Monitor {
  return {
    next(at, label) {
      const name = symbols.names[labels.analysis(label)];
      return !labels.isOneWay(label) && text.startsWith(name, at) ? at + name.length : REJECT;
    },
    accepts: (at) => at === text.length,
  };
}

/** The generated paths whose analysis is tags alone, or the lemma with any tags around it. */
export function lemmaGuide(ws: NamedWorkspace, lemma: string): Monitor {
  const text = lemma.replace(/^(?:<[^<>]+>)+/, "");
  const spelling = analysisGuide(ws, text);
  const isOutside = (at: number): boolean => at === 0 || at === text.length;
  return {
    next(at, label) {
      const isFreeTag = isOutside(at) && isTag(ws.symbols.names[ws.labels.analysis(label)]);
      return isFreeTag && !ws.labels.isOneWay(label) ? at : spelling.next(at, label);
    },
    accepts: isOutside,
  };
}
