// What a compiled transducer knows of a word that it does not accept: the paths that spell a beginning of it, those
// that spell an ending, and the words that differ from it by a letter or two. Each search does a bounded amount of work.
import { Fst } from "../../../fst/fst.js";
import { Heap } from "../../../fst/heap.js";
import { incomingArcs } from "../../../fst/reverse.js";
import { BLOCKED } from "../../../runtime/flags.js";
import type { Tables } from "../../../runtime/tables.js";
import { Walk } from "../../../runtime/walk.js";

/** The lightest path between a state and one end of the transducer. */
export interface Fragment {
  analysis: string;
  weight: number;
}

/** For each place in the word, fragments by the state at which they stop. */
export type Fragments = Map<number, Fragment>[];

export interface Neighbour extends Fragment {
  surface: string;
  edits: number;
}

const MAX_STATES_AT_A_PLACE = 20_000;
const MAX_EDITS = 2;
const MAX_VISITS = 150_000;

const placesIn = (word: string): Fragments => Array.from({ length: word.length + 1 }, () => new Map());

function offer(fragments: Map<number, Fragment>, state: number, analysis: string, weight: number): void {
  const known = fragments.get(state);
  if (known ? weight < known.weight : fragments.size < MAX_STATES_AT_A_PLACE)
    fragments.set(state, { analysis, weight });
}

/** The paths from the start that spell the word up to each place. They are keyed by the nodes of the walk. */
export function beginningsOf(tables: Tables, word: string, walk: Walk = new Walk(tables, "surface")): Fragments {
  const { first, label, target, surface, analysis, weight } = tables;
  const reached = placesIn(word);
  offer(reached[0], 0, "", 0);
  reached.forEach((nodes, at) => {
    for (const [node, path] of nodes) {
      for (let arc = first[walk.stateOf(node)]; arc < first[walk.stateOf(node) + 1]; arc++) {
        const [l, letter] = [label[arc], walk.texts[surface[label[arc]]]];
        const next = word.startsWith(letter, at) ? walk.follow(node, l, target[arc]) : BLOCKED;
        if (next !== BLOCKED)
          offer(reached[at + letter.length], next, path.analysis + walk.texts[analysis[l]], path.weight + weight[l]);
      }
    }
  });
  return reached;
}

/** The paths to a final state that spell the word from each place on. They ignore flags. */
export function endingsOf(tables: Tables, word: string): Fragments {
  const { surface, analysis, weight, final } = tables;
  const { texts } = new Walk(tables, "surface");
  const { first, pairs } = incomingArcs(new Fst(tables.first, tables.label, tables.target, final));
  const reached = placesIn(word);
  final.forEach((isFinal, state) => isFinal && offer(reached[word.length], state, "", 0));
  for (let at = word.length; at >= 0; at--) {
    for (const [state, path] of reached[at]) {
      for (let arc = first[state]; arc < first[state + 1]; arc++) {
        const [source, l] = [pairs[2 * arc], pairs[2 * arc + 1]];
        const letter = texts[surface[l]];
        if (word.endsWith(letter, at))
          offer(reached[at - letter.length], source, texts[analysis[l]] + path.analysis, path.weight + weight[l]);
      }
    }
  }
  return reached;
}

/** The words that the fewest edits reach, lightest first. An edit adds, drops or changes a letter, or swaps two. */
export function neighboursOf(tables: Tables, word: string, count: number): Neighbour[] {
  const { first, label, target, surface, analysis, weight } = tables;
  const walk = new Walk(tables, "surface");
  // `rest` is what is left of the word to spell, in which a swap has been made already.
  type Attempt = Neighbour & { node: number; rest: string };
  const heap = new Heap<Attempt>((a, b) => a.edits - b.edits || a.weight - b.weight);
  const visited = new Set<string>();
  const found: Neighbour[] = [];
  heap.push({ node: 0, rest: word, surface: "", analysis: "", weight: 0, edits: 0 });
  for (let here; found.length < count && visited.size < MAX_VISITS && (here = heap.pop());) {
    const { node, rest, edits } = here;
    if (edits > (found[0]?.edits ?? MAX_EDITS)) break;
    if (rest === "" && walk.isFinal(node) && !found.some((other) => other.surface === here.surface))
      found.push({ surface: here.surface, analysis: here.analysis, weight: here.weight, edits });
    if (visited.size === visited.add(`${node} ${rest}`).size) continue;

    const [typed = "", following = ""] = rest;
    const [afterTyped, mayEdit] = [rest.slice(typed.length), edits < MAX_EDITS];
    if (mayEdit && typed) heap.push({ ...here, rest: afterTyped, edits: edits + 1 });
    if (mayEdit && following)
      heap.push({ ...here, rest: following + typed + afterTyped.slice(following.length), edits: edits + 1 });
    for (let arc = first[walk.stateOf(node)]; arc < first[walk.stateOf(node) + 1]; arc++) {
      const [l, letter] = [label[arc], walk.texts[surface[label[arc]]]];
      const fits = rest.startsWith(letter);
      const next = fits || mayEdit ? walk.follow(node, l, target[arc]) : BLOCKED;
      if (next === BLOCKED) continue;
      const path = {
        node: next,
        surface: here.surface + letter,
        analysis: here.analysis + walk.texts[analysis[l]],
        weight: here.weight + weight[l],
      };
      if (fits) heap.push({ ...path, rest: rest.slice(letter.length), edits });
      else for (const left of new Set([rest, afterTyped])) heap.push({ ...path, rest: left, edits: edits + 1 });
    }
  }
  return found;
}
