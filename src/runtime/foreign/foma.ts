// The files of foma's `save stack`, which are text once they are unpacked. A transducer has a header, its symbols by
// number after "##sigma##", and its arcs after "##states##". An arc's line has up to five numbers: state, upper symbol,
// lower symbol, target, and whether the state is final. The lower symbol is left out if it is the upper one, the first
// and last if the state is that of the line before, and a state with no arcs has −1 for a symbol and a target.

import { InputError } from "../../errors.js";
import { ArcList, type Fst } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { withFomaFlags } from "../flags.js";
import type { NamedWorkspace } from "../symbols.js";

const HEADER = "##foma-net 1.0##";

export const isFomaText = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(0, 10)) === HEADER.slice(0, 10);

/** Every transducer of the file, each with the symbols that it knows. The upper side is the analysis. */
export function readFomaText(ws: NamedWorkspace, bytes: Uint8Array, file: string): { fst: Fst; symbols: number[] }[] {
  const text = new TextDecoder().decode(bytes);
  const corrupt = (): InputError => new InputError("this foma transducer is cut short or corrupt", { file });
  let at = 0;
  const nextLine = (): string => {
    const end = text.indexOf("\n", at);
    if (end < 0) throw corrupt();
    return text.slice(at, (at = end + 1) - 1);
  };

  const readSigma = (): Map<number, number> => {
    const symbols = new Map([[0, EPSILON]]);
    for (let line; (line = nextLine()) !== "##states##";) {
      const [, number, name] = /^(\d+) (.*)$/s.exec(line) ?? [];
      if (number === undefined) throw corrupt();
      // The line feed, as a symbol, leaves its own line empty and adds another.
      if (number !== "0") symbols.set(Number(number), ws.symbols.intern(name || `${nextLine()}\n`));
    }
    return symbols;
  };
  const readStates = (symbols: Map<number, number>): Fst => {
    const out = new ArcList();
    const isState = (number: number): boolean => Number.isInteger(number) && number >= 0 && number < text.length;
    for (let state = -1; ;) {
      let numbers = nextLine().split(" ", 6).map(Number);
      if (numbers.length === 5 && numbers[0] === -1) return out.build();
      if (numbers.length < 2 || numbers.length > 5) throw corrupt();
      const isFinal = numbers.length > 3 && numbers.at(-1) === 1;
      if (numbers.length > 3) [state, ...numbers] = numbers.slice(0, -1);
      if (!isState(state)) throw corrupt();
      if (isFinal) out.setFinal(state);
      const [upper, lower, target] = [symbols.get(numbers[0]), symbols.get(numbers.at(-2)!), numbers.at(-1)!];
      if (target === -1) continue;
      if (upper === undefined || lower === undefined || !isState(target)) throw corrupt();
      out.arc(state, ws.labels.intern(upper, lower), target);
    }
  };

  const transducers = [];
  while (at < text.length || transducers.length === 0) {
    if (nextLine() !== HEADER) throw corrupt();
    while (nextLine() !== "##sigma##");
    const symbols = readSigma();
    transducers.push({ fst: withFomaFlags(ws, readStates(symbols)), symbols: [...symbols.values()] });
    while (nextLine() !== "##end##");
  }
  return transducers;
}
