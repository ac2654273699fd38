// A stretch of a lexd pattern in which a lexicon is mentioned more than once, each time for the same entry. A state
// between two parts stands for the entries that have been chosen and will be needed again, so what lies between two
// mentions is copied once for each entry, and nothing else is.
import type { Repetition } from "../../../dsl/lexd/syntax.js";
import { ArcList, type Fst, TooLargeError } from "../../../fst/fst.js";
import { EPSILON } from "../../../fst/labels.js";
import { optimize } from "../../../fst/minimize.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import type { Family } from "../../plan/family.js";

/** Symbols that are paired from the left, or the place of an input. */
export type Form = { analysis: string[]; surface: string[]; oneWay?: true } | number;

export interface AgreeingPart {
  /** Parts with the same group take the form in the same place. Without a group there is one form. */
  group?: number;
  forms: Form[];
  repetition?: Repetition;
}

export function labelsOf({ labels, symbols }: NamedWorkspace, form: Exclude<Form, number>): number[] {
  const { analysis, surface } = form;
  const pairs: number[] = [];
  for (let i = 0; i < analysis.length || i < surface.length; i++)
    pairs.push(labels.intern(symbols.intern(analysis[i] ?? ""), symbols.intern(surface[i] ?? "")));
  return pairs;
}

export const agreement: Family<AgreeingPart[]> = {
  name: "lexd-agreement",
  traits: () => ({ remembered: true }),
  perform(parts, inputs, { ws }) {
    const out = new Assembly(ws, inputs);
    // By the entry chosen for each group, with −1 for one that is not open.
    let frontier = new Map([["", { state: 0, chosen: parts.map(() => -1) }]]);
    parts.forEach(({ group, forms, repetition }, place) => {
      const pieces = forms.map((form) => out.pieceOf(form));
      const staysOpen = group !== undefined && parts.findLastIndex((part) => part.group === group) > place;
      const next: typeof frontier = new Map();
      for (const { state, chosen } of frontier.values()) {
        const isOpen = group !== undefined && chosen[group] >= 0;
        for (const entry of isOpen ? [chosen[group]] : forms.keys()) {
          const after = group === undefined ? chosen : chosen.with(group, staysOpen ? entry : -1);
          const key = after.join();
          if (!next.has(key)) next.set(key, { state: out.newStates(1), chosen: after });
          out.link(state, pieces[entry], repetition, next.get(key)!.state);
        }
      }
      frontier = next;
    });
    for (const { state } of frontier.values()) out.arcs.setFinal(state);
    return out.arcs.build();
  },
};

class Assembly {
  readonly arcs = new ArcList();
  private states = 1;
  private copiedArcs = 0;
  private readonly inputs: Fst[];

  constructor(
    private readonly ws: NamedWorkspace,
    inputs: Fst[],
  ) {
    this.inputs = inputs.map((input) => optimize(ws, input));
  }

  pieceOf(form: Form): Fst | number[] {
    if (typeof form === "number") return this.inputs[form];
    const { labels } = this.ws;
    const pairs = labelsOf(this.ws, form);
    return form.oneWay ? [...pairs, labels.intern(EPSILON, EPSILON, labels.internCost(0, true))] : pairs;
  }

  /** Returns the first of them. */
  newStates(count: number): number {
    if (this.states + count > this.ws.maxStates) throw new TooLargeError();
    return (this.states += count) - count;
  }

  link(from: number, piece: Fst | number[], repetition: Repetition | undefined, to: number): void {
    const { arcs } = this;
    if (repetition === "never") return arcs.arc(from, EPSILON, to);
    if (repetition === "?" || repetition === "*") arcs.arc(from, EPSILON, to);
    if (repetition === "*" || repetition === "+") {
      const loop = this.newStates(2);
      arcs.arc(from, EPSILON, loop);
      this.link(loop, piece, undefined, loop + 1);
      arcs.arc(loop + 1, EPSILON, loop);
      arcs.arc(loop + 1, EPSILON, to);
    } else if (!Array.isArray(piece)) this.copy(from, piece, to);
    else if (piece.length === 0) arcs.arc(from, EPSILON, to);
    else piece.forEach((label, i) => arcs.arc(from, label, (from = i + 1 < piece.length ? this.newStates(1) : to)));
  }

  private copy(from: number, fst: Fst, to: number): void {
    if ((this.copiedArcs += fst.arcs) > this.ws.maxArcs) throw new TooLargeError();
    const offset = this.newStates(fst.states);
    this.arcs.arc(from, EPSILON, offset);
    for (let state = 0; state < fst.states; state++) {
      for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
        this.arcs.arc(offset + state, fst.label[arc], offset + fst.target[arc]);
      if (fst.final[state]) this.arcs.arc(offset + state, EPSILON, to);
    }
  }
}
