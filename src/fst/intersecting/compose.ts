// Karttunen's intersecting composition: a lexicon is composed with rules that must all hold, and their intersection is
// built only where the lexicon leads. A rule that looks to the right makes the product guess, and one that looks to the
// left does so when words are read from their end. Which is worse is not known beforehand, so the two race.
import { type Fst, TooLargeError, type Workspace } from "../fst.js";
import { optimize } from "../minimize.js";
import { reverse } from "../reverse.js";
import { Moves, Product, type Realiser } from "./product.js";
import { backwards, type ClassAutomaton, forwards, intersection } from "./recognizer.js";

/** How many states a product gets at each turn of the race. */
const STRETCH = 50_000;
/** A lexicon whose mirror image is larger by more than this is not worth reading backwards. */
const MAX_GROWTH = 8;

export interface Rules {
  automata: readonly ClassAutomaton[];
  letters: number;
  realise: Realiser;
}

/** Gives up by throwing `TooLargeError`, or goes on for so many states and returns the result if that was enough. */
type Runner = (states: number) => Fst | undefined;

/**
 * The result is not minimal. Turning a lexicon round and back costs about as much as a product of `headStart` states,
 * so the race begins only after that.
 */
export function composeIntersecting(
  ws: Workspace,
  lexicon: Fst,
  { automata, letters, realise }: Rules,
  headStart: number = 2 * lexicon.states + 3 * STRETCH,
): Fst {
  const moves = new Moves(ws, lexicon, realise);
  const productOf = (words: Fst, direction: typeof forwards): Product => {
    const recognizers = automata.map((rule) => direction(ws, rule));
    return new Product(ws, words, moves, intersection(ws, letters, recognizers));
  };
  const fromStart = productOf(lexicon, forwards);
  let fromEnd: Product | undefined;
  const runners: Runner[] = [
    (states) => fromStart.advance(fromStart.done === 0 ? headStart : states),
    (states) => {
      const limited = { ...ws, maxArcs: Math.min(ws.maxArcs, MAX_GROWTH * lexicon.arcs + STRETCH) };
      const mirrored = (fromEnd ??= productOf(optimize(limited, reverse(lexicon)), backwards)).advance(states);
      return mirrored && reverse(mirrored);
    },
  ];
  for (;;) {
    const runner = runners.shift()!;
    try {
      const result = runner(STRETCH);
      if (result) return result;
      runners.push(runner);
    } catch (error) {
      if (!(error instanceof TooLargeError) || runners.length === 0) throw error;
    }
  }
}
