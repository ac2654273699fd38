// foma's built-in functions, by name.
import { fail } from "../../../dsl/diagnostics.js";
import { isFlag } from "../../../runtime/flags.js";
import type { Plan } from "../../plan/plan.js";
import * as builtIns from "../../rules/xerox/built-ins.js";
import { equalParts, PART_CLOSES, PART_OPENS } from "../../rules/xerox/equal-parts.js";
import { type Clause, replacement } from "../../rules/xerox/replace.js";
import { networkSubstitution, symbolSubstitution } from "../../rules/xerox/substitution.js";
import { spellingOf } from "../symbols.js";
import type { Steps } from "./steps.js";

/** Each takes as many operands as it has parameters after the first. */
export const BUILT_INS: ReadonlyMap<string, (steps: Steps, ...operands: Plan[]) => Plan> = new Map(
  Object.entries<(steps: Steps, ...operands: Plan[]) => Plan>({
    _eq: (steps, words, left, right) => {
      const [opens, closes] = [PART_OPENS, PART_CLOSES].map((name) =>
        steps.cross(steps.string([]), steps.marker(name)),
      );
      const marking = everywhere(
        steps,
        "longest",
        steps.union([steps.concat([left, opens]), steps.concat([closes, right])]),
      );
      return steps.custom(equalParts, null, steps.compose([words, marking]));
    },
    _lm: (steps, plan) => {
      const long = steps.namesOf(plan).filter((name) => [...name].length > 1 && !isFlag(name) && name[0] !== "\0");
      const spellings = long.map((name): [string, string[]] => [name, [...spellingOf(name)]]);
      const names = [...new Set(spellings.flatMap(([, letters]) => letters))];
      for (const letter of names) steps.symbol(letter);
      return steps.custom(builtIns.letterMachine, { spellings, names }, plan);
    },
    _close: (steps, plan) => steps.custom(builtIns.closing, { names: steps.namesOf(plan) }, plan),
    _allfinal: (steps, plan) => steps.custom(builtIns.allFinal, null, plan),
    _addloop: (steps, plan, loop) => steps.custom(builtIns.addingLoops, {}, plan, loop),
    _addfinalloop: (steps, plan, loop) => steps.custom(builtIns.addingLoops, { final: true }, plan, loop),
    _addnonfinalloop: (steps, plan, loop) => steps.custom(builtIns.addingLoops, { final: false }, plan, loop),
    _flatten: (steps, plan, empty) => steps.custom(builtIns.flattening, { names: [symbolOf(steps, empty)] }, plan),
    _sublabel: (steps, plan, symbol, network) => substituteNetwork(steps, plan, symbolOf(steps, symbol), network),
    _isidentity: (steps, plan) => steps.custom(builtIns.identityTest, null, plan),
    _isfunctional: (steps, plan) =>
      steps.custom(builtIns.identityTest, null, steps.compose([steps.unary("invert", plan), plan])),
  }),
);

/** Applies a transducer to each match of its upper side, from the left. */
export function everywhere(steps: Steps, choice: Clause["choice"], transducer: Plan): Plan {
  const clause: Clause = { choice, contest: 0, optional: false, empty: "once", left: "analysis", right: "analysis" };
  const [center, anywhere] = [steps.shared(transducer), steps.string([])];
  const data = { clauses: [clause], backwards: false, inverted: false };
  return steps.custom(replacement, data, steps.any(), center, steps.project("analysis", center), anywhere, anywhere);
}

/** The name of the one symbol that an operand must be, or "" for the empty string. */
export function symbolOf({ ws, span }: Steps, plan: Plan): string {
  const labels = plan.op === "chain" ? plan.steps.flat() : [0, 0];
  if (labels.length > 1) fail(plan.op === "named" ? span : plan.span, "expected one symbol here");
  return ws.symbols.names[ws.labels.analysis(labels[0] ?? 0)];
}

function isNamed(steps: Steps, plan: Plan, symbol: string): boolean {
  if (steps.namesOf(plan).includes(symbol)) return true;
  steps.scope.session.reporter.warn(
    steps.span,
    `nothing is substituted: the network has no symbol ${spellingOf(symbol) || "0"}`,
  );
  return false;
}

export function substituteSymbols(steps: Steps, plan: Plan, from: string, names: string[]): Plan {
  const known = steps.namesOf(plan);
  const unknown = names.filter((name) => name !== "" && !known.includes(name));
  return isNamed(steps, plan, from) ? steps.custom(symbolSubstitution, { from, names, unknown }, plan) : plan;
}

export function substituteNetwork(steps: Steps, plan: Plan, symbol: string, network: Plan): Plan {
  if (!isNamed(steps, plan, symbol)) return plan;
  return steps.custom(
    networkSubstitution,
    { pair: [symbol, symbol], eitherSide: steps.dialect === "foma" ? "crossed" : "refused" },
    plan,
    network,
  );
}
