import { InputError } from "../../errors.js";
import { ArcList, type Fst } from "../../fst/fst.js";
import { EPSILON, MAX_WEIGHT } from "../../fst/labels.js";
import { type NamedWorkspace, OTHER } from "../symbols.js";
import type { Portable } from "../tables.js";

// AT&T text: "source target analysis surface [weight]" for an arc and "state [weight]" for a final state, with tabs between.

export type AttDialect = "hfst" | "foma";

const UNKNOWN = "@_UNKNOWN_SYMBOL_@";
const EMPTY_NAMES = new Set(["@0@", "@_EPSILON_SYMBOL_@", "<>", "<eps>"]);
const FLAG_DIACRITIC = /^@[PNDRCUE]\.[^@]+@$/;
const ESCAPES = { "@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":" };

/** The lines of a transducer. The dialects differ only in the space, which HFST escapes and foma does not. */
export function* writeAtt(tables: Portable, dialect: AttDialect = "hfst"): Generator<string> {
  const { first, label, target, final, symbols } = tables;
  const spell = (symbol: number, opposite: number): string => {
    const name = symbols[symbol];
    if (name === OTHER) return symbol === opposite ? OTHER : UNKNOWN;
    return (dialect === "hfst" ? name.replaceAll(" ", "@_SPACE_@") : name).replaceAll("\t", "@_TAB_@") || "@0@";
  };
  const endings = Array.from(tables.weight, (weight, l) => {
    const [analysis, surface] = [tables.analysis[l], tables.surface[l]];
    return `${spell(analysis, surface)}\t${spell(surface, analysis)}${weight === 0 ? "" : `\t${weight}`}\n`;
  });
  for (let state = 0; state < final.length; state++) {
    for (let arc = first[state]; arc < first[state + 1]; arc++)
      yield `${state}\t${target[arc]}\t${endings[label[arc]]}`;
    if (final[state]) yield `${state}\n`;
  }
}

/** The start is state 0 if there is one, as in HFST and foma, and otherwise the first state named, as in OpenFst. */
export function readAtt(ws: NamedWorkspace, text: string, file: string): Fst {
  const out = new ArcList();
  const states = new Map<number, number>();
  const WEIGHTED_END = 1;
  let line = 0;
  const fail = (reason: string): never => {
    throw new InputError(reason, { file, line });
  };
  const state = (field: string): number => {
    if (!/^\d{1,15}$/.test(field.trim())) fail(`expected a state number, but found "${field.slice(0, 40)}"`);
    if (!states.has(Number(field))) states.set(Number(field), states.size + 2);
    return states.get(Number(field))!;
  };
  const cost = (field: string = ""): number => {
    const weight = Number(field.replace(",", "."));
    if (!(Math.abs(weight) <= MAX_WEIGHT))
      fail(`expected a weight from -${MAX_WEIGHT} to ${MAX_WEIGHT}, but found "${field.slice(0, 40)}"`);
    return ws.labels.internCost(weight);
  };
  const symbol = (field: string): number => {
    if (FLAG_DIACRITIC.test(field))
      fail(`flag diacritics such as ${field} are not supported; eliminate them before exporting`);
    if (field === "") fail("a symbol is missing; write the empty one as @0@");
    if (EMPTY_NAMES.has(field)) return EPSILON;
    const name = field.replace(/@_(SPACE|TAB|COLON)_@/g, (escape) => ESCAPES[escape as keyof typeof ESCAPES]);
    return ws.symbols.intern(name === UNKNOWN ? OTHER : name);
  };

  for (const row of text.split("\n")) {
    line++;
    if (row.trim() === "") continue;
    if (row.trim() === "--") fail("a second transducer starts here; import one at a time");
    const fields = row.includes("\t") ? row.replace(/\t+$/, "").split("\t") : row.trim().split(/ +/);
    if (fields.length > 5) fail(`expected at most 5 fields, but found ${fields.length}`);
    const source = state(fields[0]);
    if (fields.length <= 2) {
      out.arc(source, ws.labels.intern(EPSILON, EPSILON, cost(fields[1])), WEIGHTED_END);
      continue;
    }
    const [analysis, surface = analysis] = fields.slice(2, 4).map((field) => field.trim() || field);
    if (analysis === UNKNOWN && surface === UNKNOWN)
      fail("an arc from any unknown symbol to any other is not supported");
    out.arc(source, ws.labels.intern(symbol(analysis), symbol(surface), cost(fields[4])), state(fields[1]));
  }
  if (states.size > 0) out.arc(0, EPSILON, states.get(0) ?? 2);
  out.setFinal(WEIGHTED_END);
  return out.build();
}
