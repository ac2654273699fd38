// Automata in the cache. Each carries its own symbols and labels, as their numbers differ from run to run.
import type { Fst } from "../../fst/fst.js";
import type { Format } from "../../runtime/container.js";
import { detach } from "../../runtime/freeze.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { decodeTables, encodeTables, type Portable, thaw } from "../../runtime/tables.js";
import type { Cache } from "../host.js";

const CACHED: Format = { magic: "MLFC", version: 1, name: "cache entry" };

/** The value must be minimal. */
export function storeValue(ws: NamedWorkspace, cache: Cache | undefined, key: string, value: Fst): void {
  cache?.set(key, encodeTables(detach(ws, value), CACHED));
}

/** Its arcs may be out of order, which `knownMinimal` mends. */
export function loadValue(ws: NamedWorkspace, cache: Cache | undefined, key: string): Fst | undefined {
  const bytes = cache?.get(key);
  if (!bytes) return undefined;
  let stored: Portable;
  try {
    stored = decodeTables<Portable>(bytes, key, CACHED);
  } catch {
    // A damaged entry is only a miss.
    return undefined;
  }
  return thaw(ws, stored);
}
