// Plans `||` where an operand is a twolc file. Its rules are never intersected: they take what stands before them for
// their lexicon, or what stands after them if only rules come before.
import type { Span } from "../../../dsl/diagnostics.js";
import { foreignLanguageOf } from "../../../dsl/endings.js";
import type { Side } from "../../../fst/labels.js";
import { isStepOf, operandsOf, type Plan, type Planner } from "../../plan/plan.js";
import { coreOf, stepsUnder } from "../../plan/stages.js";
import { glyphsFor, hasCombiningMark } from "../lexd/glyphs.js";
import { type RuleSet, ruleSet } from "./rule-set.js";

function unappliedRules(operand: Plan): (Plan & { data: RuleSet }) | undefined {
  const core = coreOf(operand);
  return isStepOf(ruleSet, core) && !core.data.meets ? core : undefined;
}

function inTheirSymbols(planner: Planner, lexicon: Plan, { pairs }: RuleSet): Plan {
  const isLexd = (step: Plan): boolean => step.op === "named" && foreignLanguageOf(step.name) === "lexd";
  const marked = [...new Set(pairs.flat().filter(hasCombiningMark))];
  // Only the first rules that a lexicon meets decide.
  const parts = marked.length > 0 ? stepsUnder([lexicon], (step) => (step.op === "custom" ? [] : step.inputs)) : [];
  return parts.some(isLexd) ? planner.custom(glyphsFor, marked, [lexicon], lexicon.span) : lexicon;
}

export function composition(planner: Planner, parts: Plan[], span: Span): Plan {
  const plain = planner.step({ op: "compose" }, parts, span);
  const operands = operandsOf(plain);
  const anchor = operands.findIndex((operand) => !operand.isRule);
  if (anchor < 0 || !operands.some(unappliedRules)) return plain;

  let chain = [operands[anchor]];
  const add = (operand: Plan, meets: Side): void => {
    const rules = unappliedRules(operand);
    if (rules) {
      const inputs = rules.inputs.with(0, inTheirSymbols(planner, planner.list("compose", chain, span), rules.data));
      chain = [planner.custom(ruleSet, { ...rules.data, meets }, inputs, rules.span)];
    } else if (meets === "surface") chain.push(operand);
    else chain.unshift(operand);
  };
  for (const operand of operands.slice(anchor + 1)) add(operand, "surface");
  for (const operand of operands.slice(0, anchor).reverse()) add(operand, "analysis");
  return planner.list("compose", chain, span);
}
