// A monitor's moves, remembered. Its own are worked out from the names of symbols, which is slow.
import { type Monitor, REJECT } from "../filter.js";
import { IntVector } from "../int-vector.js";
import { StatePairs } from "../state-pairs.js";

export class Moves {
  /** What the last call of `next` made of its label. */
  output = 0;
  private readonly asked = new StatePairs(4);
  /** The next state and the output, for each question. */
  private readonly answers = new IntVector();

  constructor(readonly monitor: Monitor) {}

  next(state: number, label: number): number {
    const { answers, monitor } = this;
    const at = 2 * this.asked.intern(label, state);
    if (at === answers.length) {
      const next = monitor.next(state, label);
      answers.push(next);
      answers.push(next === REJECT ? label : (monitor.output?.(state, label) ?? label));
    }
    this.output = answers.data[at + 1];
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
}
