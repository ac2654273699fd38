import { readAnyFormat } from "../../src/runtime/foreign/any-format.js";
import type { AttOptions } from "../../src/runtime/foreign/dialects.js";
import { freeze } from "../../src/runtime/freeze.js";
import { createWorkspace } from "../../src/runtime/symbols.js";
import { Transducer } from "../../src/runtime/transducer.js";

/** What `mlfst import` makes of a file, after it has been saved and opened again. */
export function imported(contents: string | Uint8Array, options: AttOptions = {}) {
  const ws = createWorkspace();
  const fst = readAnyFormat(ws, typeof contents === "string" ? Buffer.from(contents) : contents, "in.att", options);
  return Transducer.fromBytes(new Transducer(freeze(ws, fst, [...ws.symbols.names.keys()])).toBytes());
}

/** AT&T text for one path, from pairs such as "a:b c". */
export function chain(pairs: string) {
  const arcs = pairs.split(" ").map((pair, i) => `${i}\t${i + 1}\t${pair.replace(":", "\t")}\n`);
  return `${arcs.join("")}${arcs.length}\n`;
}
