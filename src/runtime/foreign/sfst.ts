// SFST's binary files, so that a grammar's modules can be used where only their compiled form is at hand.

import { InputError } from "../../errors.js";
import { ArcList, type Fst } from "../../fst/fst.js";
import { IntVector } from "../../fst/int-vector.js";
import { createDecoder } from "../../text/decode.js";
import type { NamedWorkspace } from "../symbols.js";

/** Whether the bytes look like one of SFST's three binary formats: standard, compact or low-memory. */
export function isSfstFile(bytes: Uint8Array): boolean {
  return "acl".includes(String.fromCharCode(bytes[0])) && bytes.subarray(1, 16).includes(0);
}

/**
 * Reads SFST's standard format, which is little-endian: "a", the count of states (32 bits), the states depth first, and
 * the alphabet. A state is a final flag (8 bits), a count of arcs (16), and for each arc two symbols (16 each) and a
 * target (32), followed by that target itself if it is new. The alphabet is a UTF-8 flag, a count (16), and for each
 * symbol a number (16) and a name that ends in a zero byte.
 */
export function readSfstFile(ws: NamedWorkspace, bytes: Uint8Array, file: string): { fst: Fst; symbols: number[] } {
  if (!isSfstFile(bytes)) throw new InputError("this is not an SFST transducer", { file });
  if (bytes[0] !== "a".charCodeAt(0)) {
    throw new InputError("this is SFST's compact or low-memory format; compile it again without -c or -l", { file });
  }
  const corrupt = (): InputError => new InputError("this SFST transducer is cut short or corrupt", { file });
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 1;
  const read = (size: 1 | 2 | 4): number => {
    if ((at += size) > bytes.length) throw corrupt();
    return size === 1 ? bytes[at - 1] : size === 2 ? data.getUint16(at - 2, true) : data.getUint32(at - 4, true);
  };

  const states = read(4);
  if (states > bytes.length) throw corrupt();
  const out = new ArcList();
  const arcs = new IntVector();
  const arcsLeft = new Int32Array(states).fill(-1);
  const path: number[] = [];
  const enter = (state: number): void => {
    if (state >= states) throw corrupt();
    if (arcsLeft[state] >= 0) return;
    if (read(1)) out.setFinal(state);
    arcsLeft[state] = read(2);
    path.push(state);
  };
  for (enter(0); path.length > 0;) {
    const state = path.at(-1)!;
    if (arcsLeft[state] === 0) {
      path.pop();
      continue;
    }
    arcsLeft[state]--;
    for (const value of [state, read(2), read(2), read(4)]) arcs.push(value);
    enter(arcs.data[arcs.length - 1] >>> 0);
  }

  const decoder = read(1) ? new TextDecoder("utf-8", { ignoreBOM: true }) : createDecoder("latin1");
  const symbols = new Map<number, number>();
  for (let count = read(2); count > 0; count--) {
    const code = read(2);
    const end = bytes.indexOf(0, at);
    if (end < 0) throw corrupt();
    symbols.set(code, code === 0 ? 0 : ws.symbols.intern(decoder.decode(bytes.subarray(at, end))));
    at = end + 1;
  }
  for (let pairs = read(2); pairs > 0; pairs--) read(4);
  for (let i = 0; i < arcs.length; i += 4) {
    const [analysis, surface] = [symbols.get(arcs.data[i + 1]), symbols.get(arcs.data[i + 2])];
    if (analysis === undefined || surface === undefined) throw corrupt();
    out.arc(arcs.data[i], ws.labels.intern(analysis, surface), arcs.data[i + 3]);
  }
  return { fst: out.build(), symbols: [...symbols.values()] };
}
