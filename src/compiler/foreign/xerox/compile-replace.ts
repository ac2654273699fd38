// `compile-replace`: each stretch between ^[ and ^] on one side of a network is itself read as a regular expression.
// Unlike every other command it needs the network's value while the script is read, to know which expressions there are.
import { CompileError, fail } from "../../../dsl/diagnostics.js";
import { parseRegex } from "../../../dsl/xfst/parser.js";
import type { Regex } from "../../../dsl/xfst/syntax.js";
import { ArcList } from "../../../fst/fst.js";
import { EPSILON, type Side } from "../../../fst/labels.js";
import type { Plan } from "../../plan/plan.js";
import { splicing } from "../../rules/xerox/substitution.js";
import { spellingOf } from "../symbols.js";
import type { Steps } from "./steps.js";

const MAX_STRETCHES = 200_000;
const MAX_LENGTH = 1000;

export function compileReplace(steps: Steps, network: Plan, side: Side, plan: (regex: Regex) => Plan): Plan {
  const { labels, symbols } = steps.ws;
  const { evaluator, reporter } = steps.scope.session;
  if (network.open) fail(steps.span, "compile-replace is not supported on a network made with ? or with rules");
  const fst = evaluator.value(network);
  const textOf = (label: number): string => spellingOf(symbols.names[labels[side](label)]);
  const otherSide = side === "analysis" ? "surface" : "analysis";

  const compiled = (path: number[]): Plan => {
    const text = path.slice(1, -1).map(textOf).join("");
    const kept = path.map((label) => spellingOf(symbols.names[labels[otherSide](label)])).filter(Boolean);
    try {
      const value = plan(
        parseRegex(
          { source: { path: steps.span.source.path, text }, start: 0, end: text.length },
          steps.dialect,
          reporter,
        ),
      );
      const pair =
        side === "analysis" ? steps.cross(value, steps.string(kept)) : steps.cross(steps.string(kept), value);
      const weight = path.reduce((sum, label) => sum + labels.weight(label), 0);
      return weight === 0 ? pair : steps.weighted(pair, weight);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      fail(steps.span, `cannot compile ^[${text}^]: ${error.diagnostics[0].message}`);
    }
  };

  const [frame, inserts, ends] = [new ArcList(), [] as Plan[], [] as [number, number][]];
  const follow = (from: number, state: number, path: number[]): void => {
    if (path.length > MAX_LENGTH || inserts.length > MAX_STRETCHES)
      fail(steps.span, `there are endless expressions between ^[ and ^], or more than the limit of ${MAX_STRETCHES}`);
    if (textOf(path.at(-1)!) === "^]") return void (inserts.push(compiled(path)), ends.push([from, state]));
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      follow(from, fst.target[arc], [...path, fst.label[arc]]);
  };
  for (let state = 0; state < fst.states; state++) {
    frame.arc(state, EPSILON, state);
    if (fst.final[state]) frame.setFinal(state);
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) {
      if (textOf(fst.label[arc]) === "^[") follow(state, fst.target[arc], [fst.label[arc]]);
      else frame.arc(state, fst.label[arc], fst.target[arc]);
    }
  }
  const stored = steps.planner.stored(frame.build(), [], new TextEncoder().encode(network.key + side), steps.span);
  return steps.planner.custom(splicing, { ends }, [stored, ...inserts], steps.span);
}
