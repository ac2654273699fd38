import { isMark, showSymbols } from "../../dsl/marks.js";
import { follow } from "../../fst/boolean.js";
import { hasCycle } from "../../fst/components.js";
import type { Fst } from "../../fst/fst.js";
import { optimize } from "../../fst/minimize.js";
import { paths } from "../../fst/paths.js";
import { project, removeCosts } from "../../fst/relabel.js";
import { eraseMarks } from "../rules/marks.js";
import type { RuleExample, Session } from "../read/session.js";

const RESULTS_SHOWN = 5;

/** Runs an @example or @never of a sandhi block, and reports it if it fails. */
export function checkExample(session: Session, { input, output, never, rules, span }: RuleExample): void {
  const { ws, planner, evaluator, reporter } = session;
  const identity = (name: string): number => ws.labels.identity(ws.symbols.find(name) ?? 0);
  const word = planner.chain(
    input.map((name) => [identity(name)]),
    span,
  );
  const surface = removeCosts(
    ws,
    project(ws, evaluator.value(planner.list("compose", [word, ...rules], span)), "surface"),
  );
  const results = optimize(ws, output.some(isMark) ? surface : eraseMarks(ws, surface));
  const end = output.reduce((state, name) => (state < 0 ? state : follow(results, state, identity(name))), 0);
  const holds = end >= 0 && results.final[end] === 1;
  if (holds !== never) return;
  const [from, to] = [input, output].map(showSymbols);
  reporter.error(
    span,
    never
      ? `these rules turn ${from} into ${to}, which they never should`
      : `these rules turn ${from} into ${describe(session, results)}, not ${to}`,
  );
}

function describe({ ws }: Session, results: Fst): string {
  if (hasCycle(results)) return "endlessly many forms";
  const forms: string[] = [];
  for (const path of paths(results)) {
    if (forms.length === RESULTS_SHOWN) return `${forms.join(", ")} and more`;
    forms.push(showSymbols(path.map((label) => ws.symbols.names[ws.labels.surface(label)])) || "<>");
  }
  return forms.join(" or ") || "nothing";
}
