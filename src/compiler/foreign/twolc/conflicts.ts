// Two <= rules conflict where they demand different realisations of one symbol in one place: no word with that place
// has any form. A search over both contexts at once finds the shortest such word, or shows that there is none.
import { placeOf } from "../../../dsl/diagnostics.js";
import type { Rule } from "../../../dsl/twolc/syntax.js";
import { DEAD, forwards, jointClasses, type Recognizer } from "../../../fst/intersecting/recognizer.js";
import { PairTable } from "../../../fst/pair-table.js";
import type { Session } from "../../read/session.js";
import { classLabels, focusLabel } from "../../rules/twolc/formula.js";
import { EDGE_LETTER, FIRST_PAIR } from "../../rules/twolc/rule-set.js";
import type { PairAlphabet, PairSet } from "./alphabet.js";
import { classesByLetter, planned, type Planned, term } from "./terms.js";

/** Past this, comparing every two rules about one symbol would take longer than compiling them. */
const MAX_COMPARED = 400;

/** A <= rule about one pair. */
export interface Coercion {
  rule: Rule;
  letter: number;
  contexts: Planned;
  /** The diacritics that it sees. */
  diacritics: PairSet;
}

export class Conflicts {
  private readonly recognizers = new Map<Planned, Recognizer>();
  private readonly reported = new Map<Rule, Set<Rule>>();

  constructor(
    private readonly session: Session,
    private readonly alphabet: PairAlphabet,
    /** Whether a rule gives way to one whose contexts lie within its own. */
    private readonly resolves: boolean,
  ) {}

  /** Warns of each conflict among rules about one lexical symbol, or resolves it by narrowing `contexts`. */
  settle(coercions: Coercion[]): void {
    if (coercions.length > MAX_COMPARED && !this.resolves) return;
    coercions.forEach((later, i) => {
      for (const earlier of coercions.slice(0, i)) {
        const agree = earlier.letter === later.letter;
        if (!this.resolves && (agree || this.reported.get(later.rule)?.has(earlier.rule))) continue;
        const example = this.wordIn(earlier, later, "both");
        if (!example) continue;
        const resolved = this.resolves && (this.givesWay(earlier, later) || this.givesWay(later, earlier));
        if (!resolved && !agree) this.warn(earlier, later, example);
      }
    });
  }

  private givesWay(general: Coercion, specific: Coercion): boolean {
    if (this.wordIn(specific, general, "first only")) return false;
    const narrowed = term("difference", [general.contexts, specific.contexts]);
    general.contexts = planned(this.session.planner, this.alphabet, narrowed, general.rule.span);
    return true;
  }

  private warn(earlier: Coercion, later: Coercion, example: number[]): void {
    const { alphabet } = this;
    const others = this.reported.get(later.rule) ?? this.reported.set(later.rule, new Set()).get(later.rule)!;
    if (others.has(earlier.rule)) return;
    others.add(earlier.rule);
    const place = example.map((letter) => (letter === alphabet.letters ? "_" : alphabet.show(letter))).join(" ");
    const other =
      earlier.rule === later.rule ? "itself" : `"${earlier.rule.name}" on line ${placeOf(earlier.rule.span).line}`;
    const [wanted, rival] = [later, earlier].map(({ letter }) => alphabet.show(letter));
    const isSpecialCase = !this.wordIn(earlier, later, "first only") || !this.wordIn(later, earlier, "first only");
    this.session.reporter.warn(
      later.rule.span,
      `this rule conflicts with ${other}: in ${place} both ${wanted} and ${rival} are required, so neither can occur`,
      isSpecialCase
        ? 'add an "except" to the more general one, or the line "! twolc --resolve" to let the other win'
        : 'add an "except" to one of them',
    );
  }

  /** The letters of a word whose focus is in the contexts of both, or of the first only. */
  private wordIn(first: Coercion, second: Coercion, wanted: "both" | "first only"): number[] | undefined {
    const [a, b] = [this.recognizerOf(first.contexts), this.recognizerOf(second.contexts)];
    const letters = this.lettersToTry(a, b);
    const stepB = (state: number, letter: number): number => (state === DEAD ? DEAD : b.next(state, letter));
    const isWanted = (p: number, q: number): boolean =>
      p !== DEAD && a.accepts(p) && (q !== DEAD && b.accepts(q)) === (wanted === "both");
    const states = new PairTable();
    const [parents, lastLetters] = [[] as number[], [] as number[]];
    const reach = (p: number, q: number, parent: number, letter: number): void => {
      if (p === DEAD || (q === DEAD && wanted === "both") || states.intern(p, q) < parents.length) return;
      parents.push(parent);
      lastLetters.push(letter);
    };
    reach(a.next(0, EDGE_LETTER), b.next(0, EDGE_LETTER), -1, EDGE_LETTER);
    for (let state = 0; state < states.size; state++) {
      const p = states.left[state];
      const q = states.right[state];
      if (isWanted(a.next(p, EDGE_LETTER), stepB(q, EDGE_LETTER))) {
        const word = [EDGE_LETTER];
        for (let at = state; at >= 0; at = parents[at]) word.push(lastLetters[at]);
        return word.reverse();
      }
      for (const letter of letters) reach(a.next(p, letter), stepB(q, letter), state, letter);
    }
    return undefined;
  }

  /** One letter of each class that can stand inside a word, and a declared pair where the class has one. */
  private lettersToTry(a: Recognizer, b: Recognizer): number[] {
    const { classOf, examples } = jointClasses(a.classOf.length, [a, b]);
    const declared = (letter: number): number =>
      letter < FIRST_PAIR ? Math.max(letter, classOf.indexOf(classOf[letter], letter + 1)) : letter;
    return [...examples].map(declared).filter((letter) => letter !== EDGE_LETTER);
  }

  /** The focus is one more letter. */
  private recognizerOf(contexts: Planned): Recognizer {
    const { ws, evaluator } = this.session;
    if (!this.recognizers.has(contexts)) {
      const labels = [...classLabels(ws, contexts.classes.length), focusLabel(ws)];
      const classOf = Int32Array.from([...classesByLetter(contexts), contexts.classes.length]);
      this.recognizers.set(contexts, forwards(ws, { fst: evaluator.value(contexts.plan), labels, classOf }));
    }
    return this.recognizers.get(contexts)!;
  }
}
