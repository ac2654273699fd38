// All the paths of a machine that read one analysis. Each part is run on its own, from each place where it can begin,
// and a rule is applied to a finished string, so it never has to guess. That is why tests go this way.
import { REJECT } from "../filter.js";
import { TooLargeError } from "../fst.js";
import { EPSILON, FREE, type Labels } from "../labels.js";
import { Composed } from "./composed.js";
import { Expanded, Filtered, Passing } from "./filtered.js";
import type { Machine } from "./machine.js";
import { Moves } from "./moves.js";
import { Network, START } from "./network.js";
import { Readings } from "./readings.js";
import { type Derivation, NONE } from "./runner.js";
import { Stored } from "./stored.js";

/** Whether it is of any use to stop at a place. */
type Stops = (end: number) => boolean;

/** Chooses which of several words to follow further. */
export type Choice = <Word extends Derivation & { tape: number[] }>(words: Word[]) => Word[];

/** More than this many in any part, and there are probably endlessly many. */
const MAX_DERIVATIONS = 5000;
const MAX_STEPS = 1_000_000;

/** Undefined if there are too many to list. With `choose`, only the chosen words go through the outer rules. */
export function deriveIfFew(machine: Machine, analysis: readonly number[], choose?: Choice): Derivation[] | undefined {
  try {
    return new Chart(machine.shop.ws.labels, analysis, choose).whole(machine);
  } catch (error) {
    if (error instanceof TooLargeError) return undefined;
    throw error;
  }
}

const ANY_PATH = new Moves({ next: () => 0, accepts: () => true, kindOf: () => 0 });

class Chart {
  /** The last place that the reading in hand has looked at. */
  private furthest = 0;
  private steps = 0;

  constructor(
    private readonly labels: Labels,
    private readonly input: readonly number[],
    private readonly choose?: Choice,
  ) {}

  whole(machine: Machine): Derivation[] {
    const isEnd: Stops = (end) => end === this.input.length;
    return this.read(machine, 0, isEnd).filter(({ end }) => isEnd(end));
  }

  /** What can stop anywhere is remembered. `stops` allows, but does not oblige, leaving derivations out. */
  private read(machine: Machine, from: number, stops?: Stops): Derivation[] {
    if (++this.steps > MAX_STEPS) throw new TooLargeError();
    if (stops && !(machine instanceof Stored)) return this.workOut(machine, from, stops);
    const readings = Readings.of(machine);
    const outer = this.furthest;
    let reading = readings.find(this.input, from);
    if (!reading) {
      this.furthest = from;
      const derivations = this.workOut(machine, from);
      readings.add(this.input, (reading = { derivations, from, furthest: this.furthest }));
    }
    const shift = from - reading.from;
    this.furthest = Math.max(outer, reading.furthest + shift);
    if (shift === 0 || reading.derivations.length === 0) return reading.derivations;
    return reading.derivations.map(({ end, labels, fired }) => ({ end: end + shift, labels, fired }));
  }

  private workOut(machine: Machine, from: number, stops?: Stops): Derivation[] {
    if (machine instanceof Network) return this.throughNetwork(machine, from, ANY_PATH, stops);
    if (machine instanceof Composed) {
      const words = this.read(machine.words, from);
      if (!stops) return this.applying(machine.rules, words);
      return this.applying(
        machine.rules,
        words.filter(({ end }) => stops(end)),
        this.choose,
      );
    }
    if (machine instanceof Filtered) return this.filtered(machine, from, stops);
    if (machine instanceof Expanded)
      return this.read(machine.inner, from, stops).flatMap((derivation) => expanded(machine, derivation));
    if (machine instanceof Passing) {
      if (this.input.some((symbol) => machine.passed.includes(symbol))) throw new TooLargeError();
      return this.read(machine.inner, from, stops);
    }
    const { runner } = machine as Stored;
    const found = runner.prefixes(this.input, from);
    this.furthest = runner.furthest;
    return found;
  }

  private filtered({ inner, moves }: Filtered, from: number, stops?: Stops): Derivation[] {
    if (inner instanceof Network) return this.throughNetwork(inner, from, moves, stops);
    return this.read(inner, from, stops).flatMap((derivation) => {
      const state = moves.after(0, derivation.labels);
      return state === REJECT || !moves.monitor.accepts(state)
        ? []
        : { ...derivation, labels: moves.addOutputs(0, derivation.labels, []) };
    });
  }

  /** The monitor sees each part as it is added, or every allomorph would be tried with every other. */
  private throughNetwork(network: Network, from: number, moves: Moves, stops?: Stops): Derivation[] {
    const found: Derivation[] = [];
    const partial = [{ junction: START, state: 0, end: from, labels: [] as number[], fired: NONE }];
    for (const { junction, state, end, labels, fired } of partial) {
      if (partial.length > MAX_DERIVATIONS) throw new TooLargeError();
      const { edges, isFinal } = network.outlookFrom(junction);
      if (isFinal && moves.monitor.accepts(state)) found.push({ end, labels, fired });
      for (const { machine, to } of edges) {
        for (const part of this.read(machine, end, stops && ((at) => this.goesOn(network, to, at, stops)))) {
          // The outlook has passed over the empty path already.
          const next = part.labels.length === 0 ? REJECT : moves.after(state, part.labels);
          if (next === REJECT) continue;
          partial.push({
            junction: to,
            state: next,
            end: part.end,
            labels: moves.addOutputs(state, part.labels, labels.slice()),
            fired: part.fired.length === 0 ? fired : [...fired, ...part.fired],
          });
        }
      }
    }
    return found;
  }

  private goesOn(network: Network, junction: number, at: number, stops: Stops): boolean {
    const { edges, isFinal } = network.outlookFrom(junction);
    return (
      (isFinal && stops(at)) ||
      edges.some(({ machine }) => this.read(machine, at).some(({ labels }) => labels.length > 0))
    );
  }

  private applying(rules: readonly Machine[], given: Derivation[], choose?: Choice): Derivation[] {
    const { labels } = this;
    let words = given.map(({ end, labels: path, fired }) => ({
      end,
      labels: path,
      fired,
      tape: surfaceOf(labels, path),
    }));
    for (let i = 0; i < rules.length && words.length > 0; i++) {
      const rule = rules[i];
      if (choose && words.length > 1) words = choose(words);
      if (rule instanceof Stored && words.length === 1 && rule.onlyCopies(words[0].tape)) continue;
      const next: typeof words = [];
      for (const word of words) {
        if (rule instanceof Stored && rule.onlyCopies(word.tape)) {
          next.push(word);
          continue;
        }
        for (const path of rule instanceof Stored
          ? rule.runner.whole(word.tape)
          : new Chart(labels, word.tape).whole(rule)) {
          const tape = surfaceOf(labels, path.labels);
          const fires = !areEqual(tape, word.tape) || path.labels.some((label) => labels.cost(label) !== FREE);
          const fired = [...word.fired, ...path.fired, ...(fires ? [rule] : NONE)];
          next.push({ end: word.end, labels: composePaths(labels, word.labels, path.labels), fired, tape });
        }
      }
      if (next.length > MAX_DERIVATIONS) throw new TooLargeError();
      words = next;
    }
    return words;
  }
}

export function surfaceOf(labels: Labels, path: readonly number[]): number[] {
  const symbols: number[] = [];
  for (const label of path) if (labels.surface(label) !== EPSILON) symbols.push(labels.surface(label));
  return symbols;
}

export const areEqual = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((symbol, i) => symbol === b[i]);

function expanded(machine: Expanded, derivation: Derivation): Derivation[] {
  let paths: number[][] = [[]];
  for (const label of derivation.labels) {
    const choices = machine.replacementsOf(label);
    if (choices.length === 1) for (const path of paths) path.push(choices[0]);
    else paths = paths.flatMap((path) => choices.map((choice) => [...path, choice]));
    if (paths.length > MAX_DERIVATIONS) throw new TooLargeError();
  }
  return paths.map((labels) => ({ ...derivation, labels }));
}

/** `second` reads what `first` writes. Deletions come before insertions, as in `compose`. */
function composePaths(labels: Labels, first: readonly number[], second: readonly number[]): number[] {
  const path: number[] = [];
  for (let i = 0, j = 0; i < first.length || j < second.length;) {
    if (i < first.length && labels.surface(first[i]) === EPSILON) path.push(first[i++]);
    else if (labels.analysis(second[j]) === EPSILON) path.push(second[j++]);
    else path.push(labels.compose(first[i++], second[j++]));
  }
  return path;
}
