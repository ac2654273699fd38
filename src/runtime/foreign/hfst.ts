// HFST's files: a header that names the type, and for the optimized-lookup types (.hfstol) two tables.
//
// All numbers are little-endian. After the header come the counts of input symbols and of all symbols (16 bits each),
// the sizes of the two tables (32), two more counts and nine flags (32 each), of which the first says "weighted"; then
// the symbols' names, each ending in a zero byte. An entry of the index is an input (16) and a target (32). A transition
// is an input and an output (16 each), a target (32) and, if weighted, a float. A target with its top bit set is a place
// among the transitions, and any other a place in the index.

import { InputError } from "../../errors.js";
import { ArcList, type Fst } from "../../fst/fst.js";
import { EPSILON, MAX_WEIGHT } from "../../fst/labels.js";
import { isFlag } from "../flags.js";
import type { NamedWorkspace } from "../symbols.js";

const NO_SYMBOL = 0xffff;
const NO_TARGET = 0xffffffff;
const TRANSITIONS = 0x80000000;
const COUNTS_AND_FLAGS = 56;
const INDEX_ENTRY = 6;

export const isHfstFile = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 5)) === "HFST\0";

/** The type that the header names, such as HFST_OLW or TROPICAL_OPENFST, and the transducer that follows it. */
export function openHfstFile(bytes: Uint8Array, file: string): { type: string; body: Uint8Array } {
  const end = 8 + bytes[5] + 256 * bytes[6];
  const words = new TextDecoder().decode(bytes.subarray(8, end)).split("\0");
  const type = words[words.findIndex((word, i) => i % 2 === 0 && word === "type") + 1];
  if (!(end <= bytes.length) || !/^[A-Z_]{1,40}$/.test(type)) throw corrupt(file);
  return { type, body: bytes.subarray(end) };
}

const corrupt = (file: string): InputError => new InputError("this HFST transducer is cut short or corrupt", { file });

/** The side that HFST looks up becomes the surface, so that `analyze` does what hfst-optimized-lookup does. */
export function readOptimizedLookup(ws: NamedWorkspace, body: Uint8Array, file: string): Fst {
  if (body.length < COUNTS_AND_FLAGS) throw corrupt(file);
  const data = new DataView(body.buffer, body.byteOffset, body.length);
  const [short, long] = [(at: number) => data.getUint16(at, true), (at: number) => data.getUint32(at, true)];
  const [inputCount, indexSize, transitionCount, weighted] = [short(0), long(4), long(8), long(20) !== 0];

  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let index = COUNTS_AND_FLAGS;
  const names = Array.from({ length: short(2) }, () => {
    const end = body.indexOf(0, index);
    if (end < 0) throw corrupt(file);
    return decoder.decode(body.subarray(index, (index = end + 1) - 1));
  });
  const symbols = names.map((name, number) => (number === 0 ? EPSILON : ws.symbols.intern(name)));
  // Flags lie among the transitions of the empty symbol.
  const groupOf = names.map((name, number) => (isFlag(name) ? 0 : number));
  const transitions = index + INDEX_ENTRY * indexSize;
  const transitionSize = weighted ? 12 : 8;
  const end = transitions + transitionSize * transitionCount;
  if (isHfstFile(body.subarray(end)))
    throw new InputError("this file holds several transducers; part them with hfst-split, and import one", { file });
  if (end !== body.length || indexSize === 0) throw corrupt(file);

  const out = new ArcList();
  const END = 1;
  const stateAt = new Map([[0, 0]]);
  const cost = (at: number): number => {
    // Seven digits are all that a float holds; the rest would be noise.
    const weight = weighted ? Number(data.getFloat32(at, true).toPrecision(7)) : 0;
    if (!(Math.abs(weight) <= MAX_WEIGHT))
      throw new InputError(`it has the weight ${weight}; weights go from -${MAX_WEIGHT} to ${MAX_WEIGHT}`, { file });
    return ws.labels.internCost(weight);
  };
  const setFinal = (state: number, weightAt: number): void =>
    out.arc(state, ws.labels.intern(EPSILON, EPSILON, cost(weightAt)), END);
  let arcsLeft = transitionCount;
  /** Reads transitions from a place until they end or, if a group is given, leave it. */
  const readArcs = (state: number, place: number, group?: number): void => {
    for (let at = transitions + transitionSize * place; at < end && short(at) !== NO_SYMBOL; at += transitionSize) {
      if (group !== undefined && groupOf[short(at)] !== group) return;
      const [surface, analysis, target] = [symbols[short(at)], symbols[short(at + 2)], long(at + 4)];
      if (surface === undefined || analysis === undefined || arcsLeft-- === 0) throw corrupt(file);
      if (!stateAt.has(target)) stateAt.set(target, stateAt.size + END);
      out.arc(state, ws.labels.intern(analysis, surface, cost(at + 8)), stateAt.get(target)!);
    }
  };

  // A state's first entry says whether it is final. In the index, that of each input symbol follows at its number.
  for (const [place, state] of stateAt) {
    if (place >= TRANSITIONS) {
      const at = transitions + transitionSize * (place - TRANSITIONS);
      if (at >= end) throw corrupt(file);
      if (long(at + 4) === 1) setFinal(state, at + 8);
      readArcs(state, place - TRANSITIONS + 1);
      continue;
    }
    const at = index + INDEX_ENTRY * place;
    if (at >= transitions) throw corrupt(file);
    if (short(at) === NO_SYMBOL && long(at + 2) !== NO_TARGET) setFinal(state, at + 2);
    for (
      let input = 0, entry = at + INDEX_ENTRY;
      input < inputCount && entry < transitions;
      input++, entry += INDEX_ENTRY
    ) {
      if (short(entry) !== input) continue;
      if (long(entry + 2) < TRANSITIONS) throw corrupt(file);
      readArcs(state, long(entry + 2) - TRANSITIONS, input);
    }
  }
  out.setFinal(END);
  return out.build();
}
