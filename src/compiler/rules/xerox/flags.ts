// Flag diacritics while compiling: eliminating them, and letting them through rules unseen. Each step is told the flags
// that an operand names, because its arcs for any other flag are only what `?` was spelt out to.
import { compose } from "../../../fst/compose.js";
import { filter, REJECT } from "../../../fst/filter.js";
import type { Fst } from "../../../fst/fst.js";
import { EPSILON } from "../../../fst/labels.js";
import { optimize } from "../../../fst/minimize.js";
import { PairTable } from "../../../fst/pair-table.js";
import { chain, insertFreely } from "../../../fst/rational.js";
import { keepLabels, mapSymbols, substitute, symbolsOf } from "../../../fst/relabel.js";
import { BLOCKED, FlagSettings, isFlag, NEUTRAL, parseFlag, withFomaFlags } from "../../../runtime/flags.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import type { Family, Setting } from "../../plan/family.js";
import { internalSymbol } from "../algebra.js";
import { operation } from "./calculus.js";

const loopsFor = (ws: NamedWorkspace, names: string[]): number[] =>
  names.map((name) => ws.labels.identity(ws.symbols.intern(name)));

function withOnlyFlags(ws: NamedWorkspace, fst: Fst, own: string[]): Fst {
  const isStray = ws.symbols.names.map((name) => isFlag(name) && !own.includes(name));
  return keepLabels(ws, fst, (label) => !isStray[ws.labels.analysis(label)] && !isStray[ws.labels.surface(label)]);
}

/** Keeps `?` from matching any flags but these. */
export const onlyFlags: Family<{ own: string[] }> = operation(
  "only flags",
  ({ own }, [fst], { ws }) => withOnlyFlags(ws, fst, own),
  { transparent: true },
);

export interface Passage {
  own: string[];
  /** The flags of the operands before and after this one. Without the first, every flag of the grammar comes from above. */
  fromAbove?: string[];
  fromBelow: string[];
  isRule: boolean;
}

/** An operand of a composition that lets the flags of the others through, wherever they stand. */
export const passingFlags: Family<Passage> = {
  name: "xerox passing flags",
  traits: ({ isRule, fromAbove }) => ({ isRule, open: !fromAbove, transparent: !isRule }),
  perform({ own, fromAbove, fromBelow }, [fst], { ws }) {
    const { labels } = ws;
    const [above, below] = [fromAbove ?? ws.symbols.names.filter(isFlag), fromBelow].map(
      (names) => new Set(loopsFor(ws, names)),
    );
    const looped = insertFreely(ws, optimize(ws, withOnlyFlags(ws, fst, own)), [...above, ...below]);
    // A flag passes before what is inserted at its place and not after, so that one word keeps one path.
    const [INSERTED, DELETED] = [above.size > 0 ? 1 : 0, below.size > 0 ? 2 : 0];
    return filter(ws, looped, {
      next(last, label) {
        if (above.has(label)) return last & INSERTED ? REJECT : last;
        if (below.has(label)) return last & DELETED ? REJECT : last;
        return (labels.analysis(label) === EPSILON ? INSERTED : 0) | (labels.surface(label) === EPSILON ? DELETED : 0);
      },
      accepts: () => true,
    });
  },
};

/** The same for two operands that name the same flags, which must not meet. */
export const composingPastFlags: Family<{ upper: string[]; lower: string[] }> = operation(
  "past flags",
  ({ upper, lower }, [first, second], { ws }) => {
    const { labels, symbols } = ws;
    const aliases = new Map(lower.map((name) => [symbols.intern(name), internalSymbol(ws, name)]));
    const originals = new Map([...aliases].map(([flag, alias]) => [alias, flag]));
    const renamed = mapSymbols(ws, withOnlyFlags(ws, second, lower), (symbol) => aliases.get(symbol) ?? symbol);
    const left = insertFreely(
      ws,
      optimize(ws, withOnlyFlags(ws, first, upper)),
      [...originals.keys()].map((alias) => labels.identity(alias)),
    );
    const right = insertFreely(ws, optimize(ws, renamed), loopsFor(ws, upper));
    return mapSymbols(ws, compose(ws, left, right), (symbol) => originals.get(symbol) ?? symbol);
  },
  { remembered: true },
);

/** The spelling of a flag that has the meaning which both tools give it when they eliminate it. */
export const strictFlag = (name: string): string => name.replace(/^@D(?=\.[^.]+\.)/, "@d");

/** Removes these flags, and the paths on which they fail. Each side is checked by itself. */
export const elimination: Family<{ flags: string[] }> = operation(
  "eliminate",
  ({ flags }, [fst], setting) =>
    independentGroups(flags).reduce((rest, group) => eliminate(optimize(setting.ws, rest), group, setting), fst),
  { remembered: true, transparent: true },
);

/** One feature at a time keeps the product small, but E compares two. */
function independentGroups(flags: string[]): string[][] {
  const compared = new Set(
    flags.map((name) => parseFlag(name)!).flatMap((flag) => (flag.operator === "E" ? [flag.feature, flag.value] : [])),
  );
  const groups = new Map<string, string[]>();
  for (const name of flags) {
    const { feature } = parseFlag(name)!;
    const key = compared.has(feature) ? "" : feature;
    groups.set(key, [...(groups.get(key) ?? []), name]);
  }
  return [...groups.values()];
}

function eliminate(fst: Fst, flags: string[], { ws, warn }: Setting): Fst {
  const { labels, symbols } = ws;
  const settings = new FlagSettings(symbols.names.map((name) => (flags.includes(name) ? strictFlag(name) : "")));
  const goes = symbols.names.map((name) => flags.includes(name));
  const erased = (from: Fst): Fst => mapSymbols(ws, from, (symbol) => (goes[symbol] ? EPSILON : symbol));
  const present = [...symbolsOf(ws, fst, "analysis"), ...symbolsOf(ws, fst, "surface")]
    .filter((symbol) => goes[symbol])
    .map((symbol) => symbols.names[symbol]);
  if (present.every((name) => /^@[RD]/.test(name))) {
    const required = present.find((name) => name[1] === "R");
    if (required) warn(`no flag sets what ${required} requires, and as in HFST and foma its paths are kept`);
    return erased(fst);
  }
  const sides = new PairTable();
  sides.intern(NEUTRAL, NEUTRAL);
  const obeyed = filter(ws, fst, {
    next(state, label) {
      if (!goes[labels.analysis(label)] && !goes[labels.surface(label)]) return state;
      const upper = settings.after(sides.left[state], labels.analysis(label));
      const lower = settings.after(sides.right[state], labels.surface(label));
      return upper === BLOCKED || lower === BLOCKED ? REJECT : sides.intern(upper, lower);
    },
    accepts: () => true,
  });
  return erased(obeyed);
}

/** Gives each flag an arc of its own, on both sides. */
export const twoSidedFlags: Family<null> = operation("two-sided flags", (_, [input], { ws }) => {
  const { labels, symbols } = ws;
  let fst = optimize(ws, input);
  for (const label of fst.usedLabels()) {
    const sides = [labels.analysis(label), labels.surface(label)];
    const flags = sides.filter((symbol) => isFlag(symbols.names[symbol]));
    if (flags.length === 0 || sides[0] === sides[1]) continue;
    const [upper, lower] = sides.map((symbol) => (flags.includes(symbol) ? EPSILON : symbol));
    const steps = [...flags.map((flag) => [labels.identity(flag)]), [labels.intern(upper, lower, labels.cost(label))]];
    fst = substitute(ws, fst, label, chain(ws, steps));
  }
  return fst;
});

export const fomaFlags: Family<{ names: string[] }> = operation(
  "foma flags",
  (_, [fst], { ws }) => withFomaFlags(ws, fst),
  { transparent: true },
);
