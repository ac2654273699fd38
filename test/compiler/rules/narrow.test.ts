import fc from "fast-check";
import { expect, test } from "vitest";
import { readGrammar } from "../../../src/compiler/compile.js";
import { memoryHost } from "../../../src/compiler/host.js";
import { operandsOf } from "../../../src/compiler/plan/plan.js";
import { coreOf } from "../../../src/compiler/plan/stages.js";
import { Algebra } from "../../../src/compiler/rules/algebra.js";
import { rewriteRule } from "../../../src/compiler/rules/rewrite.js";
import { compose } from "../../../src/fst/compose.js";
import { deriveIfFew } from "../../../src/fst/lazy/derive.js";
import { optimize } from "../../../src/fst/minimize.js";
import { paths } from "../../../src/fst/paths.js";
import { chain } from "../../../src/fst/rational.js";
import { freeze } from "../../../src/runtime/freeze.js";
import { LazyTransducer } from "../../../src/workbench/lazy/lazy-transducer.js";

const some = (text: string) => fc.constantFrom(...text.split(";"));
const rule = fc
  .tuple(
    some("a -> b;<> -> a;[ab] -> [ba];. -> <>;[^a] -> b;+ -> <>;<p> -> <q>;a b -> c;(a | c c) -> b;a -> b, c -> a"),
    some(";/ __ +;/ . __;/ __ [^b] #;/ <p> __;/ b __ , __ <q>;/ b+ __ .* c;/ (. - a) __;except c __;/ __ <r>? b"),
    some(";@optional @2;@iterative;@leftward @iterative"),
  )
  .map((parts) => parts.join(" "));

test("a rule that is built over its own symbols is the rule over them all, widened or run as it is", () => {
  let changed = 0;
  const words = fc.array(fc.array(some("a;b;c;z;+{};{p};{q};{s}"), { maxLength: 5 }), { minLength: 8 });
  const property = fc.property(rule, fc.boolean(), words, (line, hasMarks, inputs) => {
    const text = `@lexicon $s$\nabcz ${hasMarks ? "p q s" : ""}\n@end\n@sandhi $r$\n${line}\n@end\n$s$ || $r$\n`;
    const grammar = readGrammar("main.mlfst", { host: memoryHost({ "main.mlfst": text }) });
    const { ws, evaluator, planner, reporter } = grammar.session;
    expect(reporter.failed).toBe(false);
    const plan = coreOf(operandsOf(coreOf(grammar.result!))[1]);
    if (plan.op !== "rewrite") throw new Error("the second operand is no rule");
    const wide = rewriteRule(new Algebra(ws), plan.rule, evaluator.alphabet, []);
    expect(freeze(ws, evaluator.value(plan))).toEqual(freeze(ws, wide));

    const { machines } = new LazyTransducer(grammar, 0);
    for (const names of inputs) {
      const symbols = names.flatMap((name) => ws.symbols.find(name) ?? []);
      const steps = symbols.map((symbol) => [ws.labels.identity(symbol)]);
      const machine = machines.of(planner.list("compose", [planner.chain(steps, plan.span), plan], plan.span));
      const derived = deriveIfFew(machine, symbols)!.map(({ labels }) => labels.filter(Boolean).join());
      const expected = [...paths(optimize(ws, compose(ws, chain(ws, steps), wide)))].map((path) => path.join());
      expect(new Set(derived)).toEqual(new Set(expected));
      if (expected.some((path) => path !== steps.join())) changed++;
    }
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 150) });
  expect(changed).toBeGreaterThan(100);
});
