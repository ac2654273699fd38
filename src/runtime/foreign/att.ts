// AT&T text: "source target analysis surface [weight]" for an arc and "state [weight]" for a final state, with tabs
// between. What differs from tool to tool is settled in dialects.ts.

import { InputError } from "../../errors.js";
import { ArcList, type Fst } from "../../fst/fst.js";
import { EPSILON, MAX_WEIGHT } from "../../fst/labels.js";
import { standardSpelling, withFomaFlags } from "../flags.js";
import { type NamedWorkspace, OTHER, otherAmong, UNKNOWN } from "../symbols.js";
import type { Portable } from "../tables.js";
import { type AttOptions, conventionsOf, rowsOf } from "./dialects.js";

const ESCAPES = { "@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":" };

/** The lines of a transducer. The two dialects differ only in the space, which HFST escapes and foma does not. */
export function* writeAtt(tables: Portable, dialect: "hfst" | "foma" = "hfst"): Generator<string> {
  const { first, label, target, final, symbols } = tables;
  const spell = (symbol: number, opposite: number): string => {
    const name = standardSpelling(symbols[symbol]);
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
    // The text has no alphabet, so a symbol that OTHER must not match is named on an arc that leads nowhere.
    for (const symbol of state === 0 ? symbolsWithoutArcs(tables) : [])
      yield `0\t${final.length}\t${spell(symbol, symbol)}\t${spell(symbol, symbol)}\n`;
  }
}

function symbolsWithoutArcs({ symbols, analysis, surface }: Portable): number[] {
  const used = new Set([EPSILON, ...analysis, ...surface]);
  const isNamed = (symbol: number): boolean => symbols[symbol] !== OTHER && symbols[symbol] !== UNKNOWN;
  return otherAmong(symbols) < 0 ? [] : [...symbols.keys()].filter((symbol) => !used.has(symbol) && isNamed(symbol));
}

export function readAtt(ws: NamedWorkspace, text: string, file: string, options: AttOptions = {}): Fst {
  const { empty, acceptor, startsAtZero, backslashes, sections } = conventionsOf(text, file, options);
  const out = new ArcList();
  const [START, END] = [0, 1];
  const states = new Map<number, number>();
  let nextState = END + 1;
  let line = 0;
  const fail = (reason: string): never => {
    throw new InputError(reason, { file, line });
  };
  const state = (field: string): number => {
    if (!/^\d{1,15}$/.test(field)) fail(`expected a state number, but found "${field.slice(0, 40)}"`);
    if (!states.has(Number(field))) states.set(Number(field), nextState++);
    return states.get(Number(field))!;
  };
  const symbol = (field: string): number => {
    if (field === "") fail("a symbol is missing; write the empty one as @0@");
    if (field === "@_DEFAULT_SYMBOL_@") fail("HFST's default symbol is not supported");
    if (empty.has(field)) return EPSILON;
    if (backslashes && /^\\[:\\]$/.test(field)) return ws.symbols.intern(field[1]);
    return ws.symbols.intern(field.replace(/@_(SPACE|TAB|COLON)_@/g, (name) => ESCAPES[name as keyof typeof ESCAPES]));
  };
  // An infinite weight is OpenFst's way to say that there is no such arc, or that a state is not final.
  const arc = (source: number, analysis: number, surface: number, target: number, field: string = ""): void => {
    if (/^\+?inf(?:inity)?$/i.test(field)) return;
    const weight = Number(field.replace(",", "."));
    if (!(Math.abs(weight) <= MAX_WEIGHT))
      fail(`expected a weight from -${MAX_WEIGHT} to ${MAX_WEIGHT}, but found "${field.slice(0, 40)}"`);
    out.arc(source, ws.labels.intern(analysis, surface, ws.labels.internCost(weight)), target);
  };

  for (const row of rowsOf(text)) {
    const { fields } = row;
    line = row.line;
    if (fields.length === 1 && fields[0] === "--") {
      if (!sections)
        fail("a second transducer starts here; import one at a time, or join them with --dialect lttoolbox");
      states.clear();
      continue;
    }
    const most = acceptor ? 4 : 5;
    if (fields.length > most) fail(`expected at most ${most} fields, but found more`);
    if (states.size === 0) out.arc(START, EPSILON, state(startsAtZero ? "0" : fields[0]));
    const source = state(fields[0]);
    if (fields.length <= 2) arc(source, EPSILON, EPSILON, END, fields[1]);
    else {
      const surface = acceptor ? fields[2] : (fields[3] ?? fields[2]);
      arc(source, symbol(fields[2]), symbol(surface), state(fields[1]), fields[most - 1]);
    }
  }
  out.setFinal(END);
  return options.dialect === "foma" ? withFomaFlags(ws, out.build()) : out.build();
}
