// Other tools' symbols inside the compiler. Most go by their own text. Three kinds have a stand-in, so that every
// algorithm can take them for ordinary symbols, and get their final form when a grammar's result is finished.
import { letterName, spellingOf } from "../../dsl/marks.js";
import type { Fst } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { expand } from "../../fst/relabel.js";
import { type NamedWorkspace, OTHER, UNKNOWN } from "../../runtime/symbols.js";

/**
 * OTHER is one symbol that the grammar never names, and this is a different one. With two of them, "any symbol to any
 * other" is plain pairs, and composition needs no special cases. Intern it only where `?` is paired with something.
 */
export const ANOTHER = "@_ANOTHER_SYMBOL_@";

/** On the analysis side of a path that is generated but never analysed. */
export const GENERATED_ONLY = "@_GENERATED_ONLY_@";
/** Nothing sets this feature, so the flag stops any lookup that reads its side. */
const NEVER_READ = "@R.GENERATED_ONLY@";

/** The compiler's name for a symbol of another tool's source, and its inverse. */
export { letterName as foreignName, spellingOf };

export const isStandIn = (name: string): boolean =>
  name === ANOTHER || name === GENERATED_ONLY || name !== spellingOf(name);

/** Replaces the stand-ins. The automaton must have no marks left. */
export function withoutStandIns(ws: NamedWorkspace, fst: Fst): Fst {
  const { labels, symbols } = ws;
  if (!symbols.names.some(isStandIn)) return fst;
  const hasUnknown = symbols.find(ANOTHER) !== undefined;
  const finalPair = (upper: string, lower: string): string[] | undefined => {
    if (upper === GENERATED_ONLY) return ["", lower === "" ? NEVER_READ : spellingOf(lower)];
    if (lower === GENERATED_ONLY) return [upper === "" ? NEVER_READ : spellingOf(upper), ""];
    if (upper === OTHER && lower === ANOTHER) return [UNKNOWN, UNKNOWN];
    // Each of these has a twin with OTHER.
    if (upper === ANOTHER || lower === ANOTHER) return undefined;
    return [upper, lower].map((name) => (name === OTHER && hasUnknown && upper !== lower ? UNKNOWN : spellingOf(name)));
  };
  return expand(ws, fst, (label) => {
    if (label === EPSILON) return [label];
    const pair = finalPair(symbols.names[labels.analysis(label)], symbols.names[labels.surface(label)]);
    return pair ? [labels.intern(symbols.intern(pair[0]), symbols.intern(pair[1]), labels.cost(label))] : [];
  });
}
