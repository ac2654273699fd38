// The last step before a value becomes a transducer, where other tools' sources have had a part in it.
import { foreignLanguageOf } from "../../dsl/endings.js";
import { isMark } from "../../dsl/marks.js";
import { type Fst } from "../../fst/fst.js";
import { keepLabels } from "../../fst/relabel.js";
import { OTHER } from "../../runtime/symbols.js";
import type { Plan } from "../plan/plan.js";
import type { Session } from "../read/session.js";
import { isInternal } from "../rules/algebra.js";
import { symbolsNamedBy } from "./named-symbols.js";
import { warnOfSurfaceTags } from "./surface-tags.js";
import { ANOTHER, isStandIn, withoutStandIns } from "./symbols.js";

export interface Finished {
  fst: Fst;
  /** The symbols that the unknown symbol does not stand for. */
  known: number[];
}

/** `fst` is the value of `plan`, with no marks left. */
export function finishForeign(session: Session, plan: Plan, fst: Fst): Finished {
  const { ws } = session;
  const { labels, symbols } = ws;
  // A symbol from an unused part of a script must not change how input is cut up, nor act as a flag.
  const isScript = ["xfst", "regex"].includes(foreignLanguageOf(plan.span.source.path) ?? "");
  const named = isScript ? symbolsNamedBy(ws, plan).add("").add(OTHER).add(ANOTHER) : undefined;
  const belongs = symbols.names.map((name) => !isInternal(name) && (named?.has(name) ?? true));
  const own = named ? keepLabels(ws, fst, (l) => belongs[labels.analysis(l)] && belongs[labels.surface(l)]) : fst;
  const known = symbols.names.flatMap((name, symbol) =>
    belongs[symbol] && !isMark(name) && !isStandIn(name) ? symbol : [],
  );
  if (plan.op === "named" && plan.role === "module") warnOfSurfaceTags(session, plan, own);
  return { fst: withoutStandIns(ws, own), known };
}
