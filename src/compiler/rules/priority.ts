// @else. A preferred form may have a condition that is still open, and then nobody knows yet whether it will be used.
// So the fallback for its analysis is kept, under the opposite condition.
import { conditionMark, oppositeOf } from "../../dsl/marks.js";
import { InputError } from "../../errors.js";
import { complement } from "../../fst/boolean.js";
import { compose } from "../../fst/compose.js";
import { filter } from "../../fst/filter.js";
import type { Fst } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { optimize } from "../../fst/minimize.js";
import { chain, concat, union } from "../../fst/rational.js";
import { keepLabels, project, removeCosts, symbolsOf } from "../../fst/relabel.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { conditionsAmong } from "./conditions.js";

const MAX_CONDITION_SETS = 1000;

/** Each operand, for only those analyses and surroundings that the earlier ones leave without a form. */
export function priorityUnion(ws: NamedWorkspace, operands: Fst[]): Fst {
  const claims = operands.slice(0, -1).map((preferred) => claimsOf(ws, preferred));
  return union(
    ws,
    operands.map((operand, i) =>
      claims
        .slice(0, i)
        .flat()
        .reduce((fallback, claim) => yielding(ws, optimize(ws, fallback), claim), operand),
    ),
  );
}

/** The analyses that have a form wherever all of these conditions hold. */
interface Claim {
  marks: number[];
  analyses: Fst;
}

function claimsOf(ws: NamedWorkspace, preferred: Fst): Claim[] {
  const { labels } = ws;
  // A form that is never generated must not leave its analysis without one.
  const generated = keepLabels(ws, preferred, (label) => !labels.isOneWay(label));
  const analysesOf = (fst: Fst): Fst => removeCosts(ws, project(ws, fst, "analysis"));
  const open = new Set(conditionsAmong(ws, symbolsOf(ws, generated, "surface")).map(([mark]) => mark));
  if (open.size === 0) return [{ marks: [], analyses: analysesOf(generated) }];

  const sets: number[][] = [[]];
  const ids = new Map([["", 0]]);
  const next = (set: number, label: number): number => {
    const mark = labels.surface(label);
    if (!open.has(mark) || sets[set].includes(mark)) return set;
    const larger = [...sets[set], mark].sort((a, b) => a - b);
    if (!ids.has(`${larger}`)) ids.set(`${larger}`, sets.push(larger) - 1);
    if (sets.length > MAX_CONDITION_SETS)
      throw new InputError(
        `the left of this @else has more than the limit of ${MAX_CONDITION_SETS} sets of conditions`,
      );
    return ids.get(`${larger}`)!;
  };
  const forms = optimize(ws, generated);
  const complete = new Set<number>();
  filter(ws, forms, { next, accepts: (set) => !!complete.add(set) });
  // The order of the sets shows in the result, and must not depend on how symbols happen to be numbered.
  const spelling = (set: number): string => `${sets[set].map((mark) => ws.symbols.names[mark]).sort()}`;
  return [...complete]
    .sort((a, b) => (spelling(a) < spelling(b) ? -1 : 1))
    .map((set) => ({ marks: sets[set], analyses: analysesOf(filter(ws, forms, { next, accepts: (s) => s === set })) }));
}

function yielding(ws: NamedWorkspace, fallback: Fst, { marks, analyses }: Claim): Fst {
  const { labels, symbols } = ws;
  const alphabet = symbolsOf(ws, fallback, "analysis").map((symbol) => labels.identity(symbol));
  const unclaimed = compose(ws, complement(ws, analyses, alphabet), fallback);
  if (marks.length === 0) return unclaimed;
  const claimed = compose(ws, optimize(ws, analyses), fallback);
  const unless = conditionsAmong(ws, marks).map(([, condition]) => {
    const opposite = chain(ws, [[labels.intern(EPSILON, symbols.intern(conditionMark(oppositeOf(condition))))]]);
    return concat(ws, condition.ahead ? [claimed, opposite] : [opposite, claimed]);
  });
  return union(ws, [unclaimed, ...unless]);
}
