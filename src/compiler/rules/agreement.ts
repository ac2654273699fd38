// Agreement variables. An automaton cannot remember a string, so an expression is copied once for each value.
import { conditionOf } from "../../dsl/marks.js";
import { InputError } from "../../errors.js";
import { hasCycle } from "../../fst/components.js";
import { type Fst, TooLargeError } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { paths } from "../../fst/paths.js";
import { chain, union } from "../../fst/rational.js";
import { mapSymbols, substitute } from "../../fst/relabel.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { internalSymbol } from "./algebra.js";

/** `values` are a class's members, or a variable's minimal automaton. */
export function agreement(ws: NamedWorkspace, name: string, fst: Fst, values: string[] | Fst): Fst {
  const placeholder = internalSymbol(ws, name);
  const copies: Fst[] = [];
  let states = 0;
  const add = (copy: Fst): void => {
    copies.push(copy);
    if ((states += copy.states) > ws.maxStates) throw new TooLargeError();
  };
  if (Array.isArray(values)) {
    for (const value of values)
      add(mapSymbols(ws, fst, (symbol) => (symbol === placeholder ? ws.symbols.intern(value) : symbol)));
    return union(ws, copies);
  }
  const [whole, formOnly] = [ws.labels.identity(placeholder), ws.labels.intern(EPSILON, placeholder)];
  const isCopied = fst.label.includes(formOnly);
  const filled = (into: Fst, label: number, path: number[]): Fst =>
    substitute(
      ws,
      into,
      label,
      chain(
        ws,
        path.map((step) => [step]),
      ),
    );
  for (const path of valuesOf(name, values))
    add(filled(isCopied ? filled(fst, formOnly, copyOf(ws, path)) : fst, whole, path));
  return union(ws, copies);
}

export function valuesOf(name: string, values: Fst): Iterable<number[]> {
  if (!hasCycle(values)) return paths(values);
  const subject = name.startsWith("$=@")
    ? `the slot ${name.slice(3, -1)} is copied, so it`
    : `the agreement variable ${name}`;
  throw new InputError(`${subject} must have a finite set of strings, without * or +`);
}

/** What @copy repeats of a path: its form and its classes. The analysis, the conditions and the weight count once. */
export function copyOf({ labels, symbols }: NamedWorkspace, path: readonly number[]): number[] {
  return path
    .map((label) => labels.surface(label))
    .filter((symbol) => symbol !== EPSILON && !conditionOf(symbols.names[symbol]))
    .map((symbol) => labels.intern(EPSILON, symbol));
}
