// Inside a grammar a digraph is one symbol, and outside it is its characters. A finished transducer must have only the
// characters: where two morphemes meet, s and z may be two letters, and nobody who types the word can say so.
import { EPSILON } from "../../fst/labels.js";
import { chain } from "../../fst/rational.js";
import { invert, keepLabels } from "../../fst/relabel.js";
import type { Fst } from "../../fst/fst.js";
import { REJECT } from "../../fst/filter.js";
import { type Sieve, sift } from "../../fst/sieve.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Family, Setting } from "../plan/family.js";
import { Algebra } from "./algebra.js";
import type { Pattern } from "./patterns.js";
import { rewriteRule } from "./rewrite.js";

export interface Spelling {
  digraphs: string[];
  /** From letters to characters, or back: in every way, which a lexicon then chooses among, or longest first. */
  way: "spell" | "cut" | "cut longest";
}

export const spelling: Family<Spelling> = {
  name: "digraphs",
  traits: () => ({ isRule: true, open: true, remembered: true }),
  perform({ digraphs, way }, _inputs, setting) {
    if (way === "cut longest") return longestFirst(digraphs, setting);
    const { ws } = setting;
    const { labels, symbols } = ws;
    const m = new Algebra(ws);
    const others = setting.alphabet().all.filter((label) => !digraphs.includes(symbols.names[labels.analysis(label)]));
    const spelt = digraphs.map((digraph) =>
      chain(
        ws,
        [...digraph].map((character, i) => [
          labels.intern(i === 0 ? symbols.intern(digraph) : EPSILON, symbols.intern(character)),
        ]),
      ),
    );
    const spelled = m.star(m.or(m.one(others), ...spelt));
    return way === "spell" ? spelled : invert(ws, spelled);
  },
};

function longestFirst(digraphs: string[], { ws, alphabet }: Setting): Fst {
  const set = (...symbols: string[]): Pattern => ({ kind: "set", symbols });
  const parts = digraphs.map((digraph): Pattern => ({ kind: "concat", parts: [...digraph].map((one) => set(one)) }));
  const rule = {
    target: [{ kind: "union", parts } as const],
    replacement: [{ pattern: set(...digraphs), follows: 0 }],
    contexts: [],
    exceptions: [],
    optional: false,
    weight: 0,
    oneWay: false,
  };
  const cutting = rewriteRule(new Algebra(ws), rule, alphabet(), []);
  return keepLabels(ws, cutting, (label) => !digraphs.includes(ws.symbols.names[ws.labels.analysis(label)]));
}

/** A repeated class that has digraphs, as in [a-z sz]+. It stands for any text, so s and z are not also read apart. */
export const longestLetters: Family<{ digraphs: string[] }> = {
  name: "longest-letters",
  traits: () => ({ transparent: true }),
  perform: ({ digraphs }, [letters], { ws }) => sift(ws, letters, unsplit(ws, digraphs)),
  sieve: ({ digraphs }, ws) => unsplit(ws, digraphs),
};

/** A state is the runs of letters, ending here, that a digraph begins with. */
function unsplit({ labels, symbols }: NamedWorkspace, digraphs: string[]): Sieve {
  const states: string[][] = [[]];
  const ids = new Map([["", 0]]);
  const next = (state: number, label: number): number => {
    const letter = symbols.names[labels.analysis(label)];
    if (letter === "") return state;
    const splits = (run: string): boolean =>
      digraphs.some((digraph) => digraph.length > run.length && (run + letter).startsWith(digraph));
    if (states[state].some(splits)) return REJECT;
    const runs = [...states[state], ""]
      .map((run) => run + letter)
      .filter((run) => digraphs.some((digraph) => digraph !== run && digraph.startsWith(run)));
    return ids.get(`${runs}`) ?? ids.set(`${runs}`, states.push(runs) - 1).get(`${runs}`)!;
  };
  return { monitor: { next, accepts: () => true } };
}
