// All the paths of a machine that read one analysis. Each part is run on its own, from each place where it can begin,
// and a rule is applied to a finished string, so it never has to guess. That is why tests go this way.
import { type Monitor, REJECT } from "../filter.js";
import { TooLargeError } from "../fst.js";
import { EPSILON, FREE, type Labels } from "../labels.js";
import { Composed } from "./composed.js";
import { Expanded, Filtered, Passing } from "./filtered.js";
import type { Machine } from "./machine.js";
import { Network, START } from "./network.js";
import { edgesBefore } from "./openings.js";
import { Readings } from "./readings.js";
import { type Derivation, NONE } from "./runner.js";
import { Stored } from "./stored.js";

/** Whether it is of any use to stop at a place. */
type Stops = (end: number) => boolean;

/** A derivation on its way through a cascade, with its surface so far and the number of rules that it has passed. */
interface Word extends Derivation {
  tape: number[];
  passed: number;
}

/** Chooses which of several words to follow further. */
export type Choice = (words: Word[]) => Word[];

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

/** A way to a junction of a network: the last part that was read, and the way to where that began. */
interface Way {
  junction: number;
  /** The monitor's. */
  state: number;
  part: Derivation;
  earlier: Way | undefined;
}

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
    if (machine instanceof Network) return this.throughNetwork(machine, from, undefined, stops);
    if (machine instanceof Composed) {
      const words = this.read(machine.words, from);
      if (!stops) return this.applying(machine, words);
      return this.applying(
        machine,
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

  private filtered({ inner, monitor }: Filtered, from: number, stops?: Stops): Derivation[] {
    if (inner instanceof Network) return this.throughNetwork(inner, from, monitor, stops);
    const found: Derivation[] = [];
    for (const { end, labels, fired } of this.read(inner, from, stops)) {
      const state = after(monitor, 0, labels);
      if (state !== REJECT && monitor.accepts(state)) found.push({ end, labels: outputs(monitor, labels), fired });
    }
    return found;
  }

  /** The monitor sees each part as it is added, or every allomorph would be tried with every other. */
  private throughNetwork(network: Network, from: number, monitor: Monitor | undefined, stops?: Stops): Derivation[] {
    const found: Derivation[] = [];
    const ways: Way[] = [
      { junction: START, state: 0, part: { end: from, labels: [], fired: NONE }, earlier: undefined },
    ];
    for (let i = 0; i < ways.length; i++) {
      if (ways.length > MAX_DERIVATIONS) throw new TooLargeError();
      const way = ways[i];
      const outlook = network.outlookFrom(way.junction);
      if (outlook.isFinal && (!monitor || monitor.accepts(way.state))) found.push(joined(way, monitor));
      const edges = edgesBefore(outlook, this.lookAt(way.part.end));
      for (let edge = 0; edge < edges.length; edge++) {
        const { machine, to } = edges[edge];
        const parts = this.read(machine, way.part.end, stops && ((at) => this.goesOn(network, to, at, stops)));
        for (let j = 0; j < parts.length; j++) {
          const part = parts[j];
          // The outlook has passed over the empty path already.
          const state = part.labels.length === 0 ? REJECT : monitor ? after(monitor, way.state, part.labels) : 0;
          if (state !== REJECT) ways.push({ junction: to, state, part, earlier: way });
        }
      }
    }
    return found;
  }

  private lookAt(place: number): number {
    this.furthest = Math.max(this.furthest, place);
    return place < this.input.length ? this.input[place] : EPSILON;
  }

  private goesOn(network: Network, junction: number, at: number, stops: Stops): boolean {
    const outlook = network.outlookFrom(junction);
    return (
      (outlook.isFinal && stops(at)) ||
      edgesBefore(outlook, this.lookAt(at)).some(({ machine }) =>
        this.read(machine, at).some(({ labels }) => labels.length > 0),
      )
    );
  }

  /** Each word goes through all the rules before the next begins. */
  private applying({ rules, filter }: Composed, given: Derivation[], choose?: Choice): Derivation[] {
    const { labels } = this;
    const found: Derivation[] = [];
    const waiting: Word[] = [];
    const schedule = (words: Word[]): void => {
      const chosen = choose && words.length > 1 ? choose(words) : words;
      for (let i = chosen.length - 1; i >= 0; i--) waiting.push(chosen[i]);
    };
    schedule(
      given.map(({ end, labels: path, fired }) => ({
        end,
        labels: path,
        fired,
        tape: surfaceOf(labels, path),
        passed: 0,
      })),
    );
    for (let word; (word = waiting.pop());) {
      if (found.length + waiting.length > MAX_DERIVATIONS || ++this.steps > MAX_STEPS) throw new TooLargeError();
      const place = filter.next(word.tape, word.passed);
      if (place === rules.length) found.push({ end: word.end, labels: word.labels, fired: word.fired });
      else schedule(this.rewritten(word, rules[place], place + 1));
    }
    return found;
  }

  private rewritten(word: Word, rule: Machine, passed: number): Word[] {
    const { labels } = this;
    const paths = rule instanceof Stored ? rule.runner.whole(word.tape) : new Chart(labels, word.tape).whole(rule);
    return paths.map((path) => {
      const tape = surfaceOf(labels, path.labels);
      const fires = !areEqual(tape, word.tape) || path.labels.some((label) => labels.cost(label) !== FREE);
      const fired = word.fired.concat(path.fired, fires ? [rule] : NONE);
      return { end: word.end, labels: composePaths(labels, word.labels, path.labels), fired, tape, passed };
    });
  }
}

/** The monitor's state after these labels. */
function after(monitor: Monitor, state: number, labels: readonly number[]): number {
  for (let i = 0; i < labels.length && state !== REJECT; i++) state = monitor.next(state, labels[i]);
  return state;
}

/** What the monitor makes of a path that it accepts. */
function outputs(monitor: Monitor, labels: readonly number[]): readonly number[] {
  if (!monitor.output) return labels;
  const changed: number[] = [];
  for (let i = 0, state = 0; i < labels.length; i++) {
    const next = monitor.next(state, labels[i]);
    changed.push(monitor.output(state, labels[i]));
    state = next;
  }
  return changed;
}

/** The parts of a way as one derivation. */
function joined(last: Way, monitor: Monitor | undefined): Derivation {
  let { labels, fired } = last.part;
  for (let way = last.earlier; way?.earlier; way = way.earlier) {
    labels = way.part.labels.concat(labels);
    if (way.part.fired.length > 0) fired = way.part.fired.concat(fired);
  }
  return { end: last.part.end, labels: monitor ? outputs(monitor, labels) : labels, fired };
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
