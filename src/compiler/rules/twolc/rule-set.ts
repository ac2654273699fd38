// A twolc file as one step: its first input is a lexicon, and the rest are its rules, which apply to that together. The
// file by itself has every string for its lexicon, and `composition` puts a real one in that place.
import { isMark } from "../../../dsl/marks.js";
import { InputError } from "../../../errors.js";
import { type Fst, TooLargeError } from "../../../fst/fst.js";
import { composeIntersecting, type Rules } from "../../../fst/intersecting/compose.js";
import type { Realisation, Realiser } from "../../../fst/intersecting/product.js";
import type { ClassAutomaton } from "../../../fst/intersecting/recognizer.js";
import { EPSILON, type Side } from "../../../fst/labels.js";
import { optimize } from "../../../fst/minimize.js";
import { chain, concat } from "../../../fst/rational.js";
import { invert, symbolsOf } from "../../../fst/relabel.js";
import { isFlag } from "../../../runtime/flags.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import { spellingOf } from "../../foreign/symbols.js";
import type { Family } from "../../plan/family.js";
import { internalSymbol } from "../algebra.js";
import { classLabels } from "./formula.js";

/** Rules read letters, which number the pairs. This one stands before and after each word. */
export const EDGE_LETTER = 0;
/** Any symbol that is in no pair, realised as itself. */
export const UNKNOWN_LETTER = 1;
export const FIRST_PAIR = 2;

/** What one automaton among the inputs stands for. */
export interface Constraint {
  /** The rules that it comes from. Those that allow one pair in different places are one constraint. */
  rules: string[];
  /** Whether its centre occurs only, always or never in its contexts. */
  demand: "only" | "always" | "never";
  /** The letter of its centre, unless that is a regular expression. */
  centre?: number;
  classes: number;
  /** By letter; UNSEEN for a diacritic that the rule does not name. */
  classOf: number[];
}

export interface RuleSet {
  /** The lexical and surface symbol of each letter from FIRST_PAIR on. */
  pairs: [string, string][];
  constraints: Constraint[];
  /** The side of the lexicon that the rules meet. Undefined while they stand alone. */
  meets?: Side;
}

export const ruleSet: Family<RuleSet> = {
  name: "rule-set",
  traits: ({ meets }) => ({ isRule: !meets, transparent: meets === "surface", remembered: true }),
  perform(data, [lexicon, ...rules], { ws, warn }) {
    const turned = (fst: Fst): Fst => (data.meets === "analysis" ? invert(ws, fst) : fst);
    const words = optimize(ws, turned(lexicon));
    const realise = realiserOf(ws, data);
    const lost = symbolsOf(ws, words, "surface").filter((symbol) => realise(symbol)?.length === 0);
    if (data.meets === "surface" && lost.length > 0) {
      const names = lost.map((symbol) => spellingOf(ws.symbols.names[symbol]));
      const message = `words with ${names.join(", ")} are lost: the rules know that only as a surface symbol`;
      warn(message, `add ${names.join(" ")} to the Alphabet`);
    }
    const edge = chain(ws, [[ws.labels.intern(EPSILON, edgeSymbol(ws))]]);
    const together = { automata: automataOf(ws, data, rules), letters: FIRST_PAIR + data.pairs.length, realise };
    const framed = concat(ws, [edge, words, edge]);
    return data.meets ? turned(composeIntersecting(ws, framed, together)) : alone(ws, framed, together);
  },
};

/** A real language's rules have no intersection that fits in memory, so this gives up early. */
function alone(ws: NamedWorkspace, everything: Fst, rules: Rules): Fst {
  try {
    return composeIntersecting({ ...ws, maxArcs: ws.maxArcs / 8 }, everything, rules);
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    const advice = 'apply them to a lexicon in a .mlfst file, as in "<words.lexc>" || "<rules.twol>"';
    throw new InputError(`these rules are too large to combine on their own: ${advice}`);
  }
}

export const edgeSymbol = (ws: NamedWorkspace): number => internalSymbol(ws, "edge of a word");

export function automataOf(ws: NamedWorkspace, { constraints }: RuleSet, rules: Fst[]): ClassAutomaton[] {
  const labels = classLabels(
    ws,
    constraints.reduce((most, { classes }) => Math.max(most, classes), 0),
  );
  return constraints.map(({ classes, classOf }, i) => ({
    fst: rules[i],
    labels: labels.slice(0, classes),
    classOf: Int32Array.from(classOf),
  }));
}

/** In hfst-compose-intersect, only a rule that is alone in its file sees the flag diacritics that are in a pair. */
export const seesFlags = (constraints: Constraint[]): boolean =>
  new Set(constraints.flatMap(({ rules }) => rules)).size <= 1;

/** Flag diacritics pass unseen, and so do our marks. */
export function realiserOf(ws: NamedWorkspace, { pairs, constraints, meets }: RuleSet): Realiser {
  const passesAllFlags = !seesFlags(constraints);
  const known = new Map<number, Realisation[]>([[edgeSymbol(ws), [{ letter: EDGE_LETTER, surface: EPSILON }]]]);
  pairs.forEach((pair, i) => {
    const [read, written] = (meets === "analysis" ? pair.toReversed() : pair).map((name) => ws.symbols.intern(name));
    for (const symbol of [read, written]) if (!known.has(symbol)) known.set(symbol, []);
    known.get(read)!.push({ letter: FIRST_PAIR + i, surface: written });
  });
  return (symbol) => {
    const name = ws.symbols.names[symbol] ?? "?";
    if (passesAllFlags && isFlag(name)) return undefined;
    if (known.has(symbol) || symbol === EPSILON || isFlag(name) || isMark(name)) return known.get(symbol);
    return [{ letter: UNKNOWN_LETTER, surface: symbol }];
  };
}
