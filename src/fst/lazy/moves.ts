// A monitor's moves, remembered. Its own are worked out from the names of symbols, which is slow.
import { type Monitor, REJECT } from "../filter.js";
import { grown, IntVector } from "../int-vector.js";
import { StatePairs } from "../state-pairs.js";

const UNCHANGED = -1;

export class Moves {
  /** What the last call of `next` made of its label. */
  output = 0;
  private readonly asked = new StatePairs(4);
  /** By label: its kind, numbered from 1 in order of first sight. */
  private kinds: Int32Array = new Int32Array(256);
  private readonly numbers = new Map<number, number>();
  /** The next state and the output, for each question. */
  private readonly answers = new IntVector();

  constructor(readonly monitor: Monitor) {}

  next(state: number, label: number): number {
    const { answers, kinds } = this;
    const at = 2 * this.asked.intern(state, (label < kinds.length && kinds[label]) || this.classify(label));
    if (at === answers.length) this.workOut(state, label);
    this.output = answers.data[at + 1] === UNCHANGED ? label : answers.data[at + 1];
    return answers.data[at];
  }

  /** The state after these labels. */
  after(state: number, labels: readonly number[]): number {
    for (let i = 0; i < labels.length && state !== REJECT; i++) state = this.next(state, labels[i]);
    return state;
  }

  /** Adds what becomes of labels that are not rejected. */
  addOutputs(state: number, labels: readonly number[], outputs: number[]): number[] {
    for (let i = 0; i < labels.length; i++) {
      state = this.next(state, labels[i]);
      outputs.push(this.output);
    }
    return outputs;
  }

  private classify(label: number): number {
    const { numbers } = this;
    const kind = this.monitor.kindOf?.(label) ?? label;
    if (!numbers.has(kind)) numbers.set(kind, numbers.size + 1);
    if (label >= this.kinds.length) this.kinds = grown(this.kinds, 2 * label);
    return (this.kinds[label] = numbers.get(kind)!);
  }

  private workOut(state: number, label: number): void {
    const { answers, monitor } = this;
    const next = monitor.next(state, label);
    const output = next === REJECT ? label : (monitor.output?.(state, label) ?? label);
    answers.push(next);
    answers.push(output === label ? UNCHANGED : output);
  }
}
