// What each kind of step does to the values of its inputs.
import { InputError } from "../../errors.js";
import { complement, difference, intersect } from "../../fst/boolean.js";
import { cascade } from "../../fst/cascade.js";
import { compose } from "../../fst/compose.js";
import { isEmpty } from "../../fst/connect.js";
import { fromWords } from "../../fst/from-words.js";
import { Fst } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { LARGE, optimize, tidy } from "../../fst/minimize.js";
import { chain, concat, insertFreely, optional, plus, star, union } from "../../fst/rational.js";
import { erase, invert, project, removeCosts, symbolsOf } from "../../fst/relabel.js";
import { overSymbolClasses } from "../../fst/symbol-classes.js";
import { agreement } from "../rules/agreement.js";
import { Algebra } from "../rules/algebra.js";
import { settleConditions } from "../rules/conditions.js";
import { checksOf, constrain } from "../rules/constraints.js";
import { eraseMarks, passingMarks, widened } from "../rules/marks.js";
import { priorityUnion } from "../rules/priority.js";
import type { Setting } from "./family.js";
import { isPureRule, operandsOf, type Plan } from "./plan.js";
import { coreOf } from "./stages.js";
import { replaceRule } from "../rules/replace.js";
import { rewriteRule } from "../rules/rewrite.js";
import { markTags } from "../rules/mark-tags.js";
import { restriction, twoLevelRule } from "../rules/two-level.js";

/** The operations whose result depends on how their inputs are aligned. */
const SEES_ALIGNMENT: ReadonlySet<Plan["op"]> = new Set([
  "intersect",
  "difference",
  "complement",
  "insert",
  "agree",
  "two-level",
  "restriction",
  "replace",
]);

export const seesAlignment = (plan: Plan): boolean =>
  plan.op === "custom" ? !!plan.traits.seesAlignment : SEES_ALIGNMENT.has(plan.op);

/** The value of one step, given those of its inputs. It need not be minimal. */
export function perform(plan: Plan, inputs: Fst[], setting: Setting): Fst {
  const { ws } = setting;
  const { labels, symbols } = ws;
  const m = new Algebra(ws);
  const [input] = inputs;
  const joined = (fst: Fst): Fst => (plan.conditional ? settleConditions(ws, fst, false) : fst);

  switch (plan.op) {
    case "chain":
      return chain(ws, plan.steps);
    case "words":
      return fromWords(ws, plan.words);
    case "stored":
      return plan.known ? widened(ws, plan.fst, plan.known, setting.alphabet()) : plan.fst;
    case "identity":
      return m.any(setting.alphabet().all);
    case "named": {
      const value = isTidyEnough(coreOf(plan), input) ? input : tidy(ws, input);
      if (plan.role === "variable" && isEmpty(value)) setting.warn(`${plan.name} is empty: it accepts nothing`);
      return value;
    }
    case "concat":
      return joined(concat(ws, inputs));
    case "union":
      return plan.isRule ? overSymbolClasses(ws, inputs, (reduced) => union(ws, reduced)) : union(ws, inputs);
    case "star":
      return joined(star(ws, input));
    case "plus":
      return joined(plus(ws, input));
    case "optional":
      return plan.asSfst
        ? sfstOptional(plan.inputs[0].op === "named" ? optimize(ws, input) : input, setting)
        : optional(ws, input);
    case "compose":
      return composition(plan, inputs, setting);
    case "intersect":
      return inputs.reduce((a, b) => intersect(ws, a, b));
    case "difference":
      return inputs.reduce((a, b) => difference(ws, a, b));
    case "priority":
      return priorityUnion(ws, inputs);
    case "complement":
      return negation(input, inputs[1], plan.inputs[1].op === "named", setting);
    case "invert":
      // A lexicon's marks would end up on the analysis side, where nothing could match them.
      return invert(ws, plan.inputs[0].open && plan.inputs[0].isRule ? input : eraseMarks(ws, input));
    case "project":
      return project(ws, plan.side === "surface" ? eraseMarks(ws, input) : input, plan.side);
    case "plain":
      return eraseMarks(ws, settleConditions(ws, input, true));
    case "erase":
      return erase(
        ws,
        input,
        plan.symbols.map((name) => symbols.intern(name)),
      );
    case "mark-tags":
      return markTags(ws, input, plan.tags);
    case "insert":
      return insertFreely(ws, input, [labels.intern(symbols.intern(plan.analysis), symbols.intern(plan.surface))]);
    case "cost":
      // At the end, where it keeps no shared prefix apart.
      return concat(ws, [
        input,
        chain(ws, [[labels.intern(EPSILON, EPSILON, labels.internCost(plan.weight, plan.oneWay))]]),
      ]);
    case "constraint":
      return constrain(ws, input, checksOf(plan).checks);
    case "agree":
      return joined(agreement(ws, plan.name, optimize(ws, input), plan.symbols ?? optimize(ws, inputs[1])));
    case "two-level":
      if (plan.inserts && plan.arrow !== "=>" && inputs.slice(3).some((side) => optimize(ws, side).final[0])) {
        throw new InputError("a two-level rule that inserts needs a left and a right context that cannot be empty");
      }
      return overSymbolClasses(ws, inputs, (reduced) => twoLevelRule(m, plan.arrow, reduced));
    case "restriction":
      return overSymbolClasses(ws, inputs, (reduced) => restriction(m, plan.arrow, plan.side, reduced));
    case "replace":
      return overSymbolClasses(ws, inputs, (reduced) => replaceRule(m, plan, reduced, setting.warn));
    case "custom":
      return plan.family.perform(plan.data, inputs, setting);
    case "rewrite":
      return rewriteRule(m, plan.rule, setting.alphabet(), inputs);
  }
}

/** A cascade has tidied its result as far as that pays, and large variables end to end have next to nothing to share. */
function isTidyEnough({ op, inputs }: Plan, value: Fst): boolean {
  const isPlain = (part: Plan): boolean => part.op === "named" || part.op === "chain";
  return op === "compose" || (op === "concat" && value.states > LARGE && inputs.every(isPlain));
}

function composition(plan: Plan, inputs: Fst[], { ws, aligned }: Setting): Fst {
  let incoming: number[] = [];
  const operands = inputs.map((input) => {
    const operand = passingMarks(ws, input, incoming);
    incoming = symbolsOf(ws, operand, "surface");
    return operand;
  });
  return aligned
    ? operands.reduce((left, right) => optimize(ws, compose(ws, optimize(ws, left), optimize(ws, right), "all")))
    : cascade(ws, operands, operandsOf(plan).map(isPureRule));
}

function negation(all: Fst, fst: Fst, isVariable: boolean, { ws, warn }: Setting): Fst {
  const alphabet = all.usedLabels();
  const operand = optimize(ws, removeCosts(ws, fst));
  if (operand.usedLabels().some((label) => !alphabet.includes(label))) {
    warn("this negates pairs that the ALPHABET lacks, and as in SFST some of them remain in the result");
  }
  return complement(ws, operand, alphabet, isVariable ? "kept" : "spread");
}

/** SFST makes the start state final, which also accepts any path that returns to it. */
function sfstOptional(fst: Fst, { ws, warn }: Setting): Fst {
  const intended = optional(ws, fst);
  if (fst.final[0] || !fst.target.includes(0)) return intended;
  const actual = new Fst(fst.first, fst.label, fst.target, fst.final.with(0, 1));
  if (!isEmpty(difference(ws, actual, intended))) {
    warn(
      'as in SFST, "?" here also accepts the repeated part that this begins with, alone',
      "write (… | <>) to accept only the whole or nothing",
    );
  }
  return actual;
}
