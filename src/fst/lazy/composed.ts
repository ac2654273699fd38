// The composition of two machines. It keeps every interleaving of deletions and insertions, as they meet again in one
// state. A cascade of rules is a balanced tree of these, so a symbol that most rules let pass is answered from memory.
import { EPSILON } from "../labels.js";
import { StatePairs } from "../state-pairs.js";
import { ARC, isReading, Machine, MAKES, reading, READS, SILENT_ARCS, TAKES, WRITES } from "./machine.js";

export class Composed extends Machine {
  private readonly states = new StatePairs(4);

  constructor(
    private readonly left: Machine,
    private readonly right: Machine,
  ) {
    super(left.shop);
    for (let symbol = 0; symbol < this.uses.length; symbol++)
      this.uses[symbol] = usesOf(left.uses[symbol] ?? 0, right.uses[symbol] ?? 0);
    this.states.intern(0, 0);
  }

  isFinal(state: number): boolean {
    return this.left.isFinal(this.states.state[state]) && this.right.isFinal(this.states.partner[state]);
  }

  protected answer(state: number, query: number): void {
    const { left, right, states } = this;
    const { notes, ws } = this.shop;
    const { labels } = ws;
    const l = states.state[state];
    const r = states.partner[state];
    const place = left.ask(l, query);
    // An answer never changes, so the array that holds it stays good even if the machine outgrows it.
    const arcs = left.arcs.data;
    for (let at = place + 1; at < arcs[place]; at += ARC) {
      const label = arcs[at];
      const middle = labels.surface(label);
      if (middle === EPSILON) {
        this.add(label, states.intern(arcs[at + 1], r), arcs[at + 2]);
        continue;
      }
      const found = right.ask(r, reading(middle));
      const matches = right.arcs.data;
      for (let match = found + 1; match < matches[found]; match += ARC) {
        const note = notes.join(arcs[at + 2], matches[match + 2]);
        this.add(labels.compose(label, matches[match]), states.intern(arcs[at + 1], matches[match + 1]), note);
      }
    }
    if (isReading(query)) return;
    const found = right.ask(r, SILENT_ARCS);
    const insertions = right.arcs.data;
    for (let at = found + 1; at < insertions[found]; at += ARC)
      this.add(insertions[at], states.intern(l, insertions[at + 1]), insertions[at + 2]);
  }
}

/** A symbol is read if the left takes it, or copies it for the right to read; and the other way round for writing. */
function usesOf(left: number, right: number): number {
  const reads = left & TAKES ? READS | TAKES : left & right & READS ? READS | (right & TAKES) : 0;
  const writes = right & MAKES ? WRITES | MAKES : left & right & WRITES ? WRITES | (left & MAKES) : 0;
  return reads | writes;
}

/** The machines in turn. */
export function composeAll(machines: readonly Machine[]): Machine {
  const half = machines.length >> 1;
  return half === 0 ? machines[0] : new Composed(composeAll(machines.slice(0, half)), composeAll(machines.slice(half)));
}
