// Lists the paths of a finite automaton.
import type { Fst } from "./fst.js";

/** The label sequences of a trim automaton without cycles, depth first. */
export function* paths(fst: Fst): Generator<number[]> {
  if (fst.final[0]) yield [];
  const states = [0];
  const nextArcs = [fst.first[0]];
  const labels: number[] = [];
  while (states.length > 0) {
    const depth = states.length - 1;
    const arc = nextArcs[depth]++;
    if (arc === fst.first[states[depth] + 1]) {
      states.pop();
      nextArcs.pop();
      labels.pop();
      continue;
    }
    const target = fst.target[arc];
    labels.push(fst.label[arc]);
    states.push(target);
    nextArcs.push(fst.first[target]);
    if (fst.final[target]) yield [...labels];
  }
}
