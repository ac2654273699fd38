// Warns of a tag that is left in the words of a grammar with lexc or xfst in it. `+Pl` in place of `+Pl:s` compiles
// without complaint, and the words that have it can then never be analysed.
import type { Span } from "../../dsl/diagnostics.js";
import { foreignLanguageOf } from "../../dsl/endings.js";
import { spellingOf } from "../../dsl/marks.js";
import { looksLikeTag } from "../../dsl/tag-shapes.js";
import { coaccessible } from "../../fst/connect.js";
import type { Fst } from "../../fst/fst.js";
import type { Plan } from "../plan/plan.js";
import { stepsUnder } from "../plan/stages.js";
import type { Session } from "../read/session.js";
import type { Lexicons } from "../rules/xerox/lexicons.js";

const MAX_WARNINGS = 10;

/** `fst` is the value of `result`. Only a tag that a lexc entry writes on its lower side counts. */
export function warnOfSurfaceTags({ ws, sources, reporter }: Session, result: Plan, fst: Fst): void {
  if (![...sources.keys()].some(foreignLanguageOf)) return;
  const { labels, symbols } = ws;
  const isTag = symbols.names.map(looksLikeTag);
  const live = coaccessible(fst);
  const unplaced = new Set<number>();
  for (let arc = 0; arc < fst.arcs; arc++)
    if (isTag[labels.surface(fst.label[arc])] && live[fst.target[arc]]) unplaced.add(labels.surface(fst.label[arc]));

  let warnings = 0;
  const place = (label: number, span: Span): void => {
    if (!unplaced.delete(labels.surface(label)) || ++warnings > MAX_WARNINGS) return;
    const tag = spellingOf(symbols.names[labels.surface(label)]);
    reporter.warn(span, `the tag ${tag} is left on the surface`, "pair it with 0, or remove it by a rule");
  };
  for (const step of unplaced.size > 0 ? stepsUnder([result]) : []) {
    if (step.op !== "custom" || step.family.name !== "xerox lexc") continue;
    for (const { entries } of (step.data as Lexicons).lexicons)
      for (const entry of entries) for (const label of entry.labels) place(label, entry.span);
  }
}
