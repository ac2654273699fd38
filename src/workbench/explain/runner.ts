import { ArcIndex } from "../../fst/arc-index.js";
import type { Fst } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { symbolsOf } from "../../fst/relabel.js";
import { type NamedWorkspace, OTHER } from "../../runtime/symbols.js";
import { type Tape, tapeOf, type Tapes } from "./tape.js";

export interface Output {
  /** How much of the input was read. */
  end: number;
  tape: Tape;
  weight: number;
  oneWay: boolean;
}

export interface Run {
  outputs: Output[];
  /** There are more outputs than these, perhaps endlessly many. */
  truncated: boolean;
}

const MAX_PATHS = 500;
const MAX_VISITS = 200_000;
const MAX_DEPTH = 2000;

/** Applies an automaton of the compiler's, marks and all, to one tape at a time, from its analysis side. */
export class Runner {
  private readonly index: ArcIndex;
  private readonly readable: Set<number>;
  private readonly passesMarks: boolean;

  constructor(
    private readonly ws: NamedWorkspace,
    private readonly tapes: Tapes,
    readonly fst: Fst,
  ) {
    this.index = new ArcIndex(fst, ws.labels.symbolsOn("analysis"));
    this.readable = new Set(symbolsOf(ws, fst, "analysis"));
    this.passesMarks = ![...this.readable].some((symbol) => tapes.isMark(symbol));
  }

  /** The first symbol of the tape that no arc reads. */
  unreadable(tape: Tape): string | undefined {
    return this.tapes
      .symbols(tape)
      .find((_, i) => !this.readable.has(tape.charCodeAt(i)) && !this.tapes.isMark(tape.charCodeAt(i)));
  }

  /** The outputs for the tape, or for each of its prefixes. */
  run(input: Tape, reading: "whole" | "prefixes", maxWeight: number = Infinity): Run {
    const { fst, index, tapes } = this;
    const { labels, symbols } = this.ws;
    const other = symbols.find(OTHER) ?? EPSILON;
    const run: Run = { outputs: [], truncated: false };
    // The (state, position) pairs on the current path, and those that lead nowhere.
    const status = new Map<number, "open" | "dead" | undefined>();
    let [visits, depth] = [0, 0];

    /** False only if no path leads from here to an end. */
    const visit = (state: number, at: number, tape: Tape, weight: number, oneWay: boolean): boolean => {
      const node = state * (input.length + 1) + at;
      const known = status.get(node);
      if (known === "dead") return false;
      if (weight > maxWeight) return true;
      if (known === "open" || ++visits > MAX_VISITS || depth > MAX_DEPTH || run.outputs.length > MAX_PATHS)
        return (run.truncated = true);
      status.set(node, "open");
      index.prepare(state);
      depth++;
      let alive = fst.final[state] === 1 && (at === input.length || reading === "prefixes");
      if (alive) run.outputs.push({ end: at, tape, weight, oneWay });
      const next = input.charCodeAt(at);
      for (let reads = at < input.length ? 1 : 0; reads >= 0; reads--) {
        const symbol = !reads ? EPSILON : tapes.isForeign(next) ? other : next;
        if (reads && symbol === EPSILON) continue;
        for (let arc = index.seek(state, symbol); arc < fst.first[state + 1] && index.key[arc] === symbol; arc++) {
          const label = index.label[arc];
          const written = reads && labels.surface(label) === symbol ? input[at] : tapeOf(labels.surface(label));
          const [cost, barred] = [weight + labels.weight(label), oneWay || labels.isOneWay(label)];
          if (visit(index.target[arc], at + reads, tape + written, cost, barred)) alive = true;
        }
      }
      if (at < input.length && this.passesMarks && tapes.isMark(next))
        alive = visit(state, at + 1, tape + input[at], weight, oneWay) || alive;
      depth--;
      status.set(node, alive ? undefined : "dead");
      return alive;
    };
    visit(0, 0, "", 0, false);
    return run;
  }
}
