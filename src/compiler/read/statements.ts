// Turns syntax trees into a plan: start here. A file's statements are carried out in order in a scope (scope.ts), and
// each kind has a file: lexicon.ts, slots.ts, sandhi.ts and expressions.ts. modules.ts finds the files that they name.
// Nothing is evaluated but an ALPHABET, and an agreement variable that a rule must see filled in.
import { fail, type Source, type Span, textOf } from "../../dsl/diagnostics.js";
import type { Expression, Rule, Statement } from "../../dsl/mlfst/syntax.js";
import { EPSILON, FREE } from "../../fst/labels.js";
import { spellingSteps } from "./conventions.js";
import { planExpression } from "./expressions.js";
import { folderOf, joinPath } from "../host.js";
import { LearntWeights } from "./learnt-weights.js";
import { planLexicon } from "./lexicon.js";
import type { Plan } from "../plan/plan.js";
import { planRule } from "./sandhi.js";
import type { Scope } from "./scope.js";
import { checksumOf, requireSource } from "./session.js";
import { planWord } from "./slots.js";

/** What statements need from other files. */
export interface Links {
  /** Calls `read` with a file's statements, guarding against cycles. */
  include(source: Source, scope: Scope, span: Span, read: (statements: Statement[]) => void): void;
  import(name: string, span: Span): Scope;
  write(name: string, plan: Plan): void;
}

/** Carries out a file's statements in order, and returns its result if it has one. */
export function runStatements(scope: Scope, statements: Statement[], links: Links): Plan | undefined {
  const { session } = scope;
  const { planner, reporter } = session;
  let result: Plan | undefined;
  let resultSpan: Span | undefined;
  let around: [Plan[], Plan[]] = [[], []];

  const run = (statement: Statement): void => {
    if (resultSpan && !["test", "adaptor", "letters", "broken"].includes(statement.kind)) {
      reporter.error(
        resultSpan,
        "this expression is not the last statement, so it cannot be the result",
        /^(?:# |\/\/|\/\*)/.test(textOf(resultSpan))
          ? "a comment begins with %"
          : "name it with $name$ = …, or end the line with \\ to continue it",
      );
      resultSpan = undefined;
    }
    const done = reporter.attempt(statement.span, () => (perform(statement), true));
    if (done && statement.kind !== "broken") return;
    if ("name" in statement && statement.name) scope.define(statement.name, { kind: "broken" });
    else result ??= planner.chain([], statement.span);
    if (statement.kind === "alphabet") scope.alphabet ??= { labels: [], plan: planner.chain([], statement.span) };
  };

  const perform = (statement: Statement): unknown => {
    const { span } = statement;
    const defineVariable = (name: { name: string; span: Span }, value: Plan): Plan => {
      const plan = planner.named(name.name, "variable", value);
      scope.define(name, { kind: "variable", plan });
      return plan;
    };
    switch (statement.kind) {
      case "variable":
        return defineVariable(statement.name, planExpression(scope, statement.value));
      case "class": {
        const symbols = scope.members(statement.items);
        for (const symbol of symbols) scope.symbol(symbol);
        return scope.define(statement.name, { kind: "class", symbols });
      }
      case "alphabet": {
        const { names } = session.ws.symbols;
        const spelling = (label: number): string =>
          `${names[session.ws.labels.analysis(label)]}\0${names[session.ws.labels.surface(label)]}`;
        const used = session.evaluator.value(planExpression(scope, statement.value), true).usedLabels();
        const labels = [...new Set(used.map((label) => session.ws.labels.withCost(label, FREE)))].filter(
          (label) => label !== EPSILON,
        );
        // Label numbers depend on what was read before, and must not reach the cache key through their order.
        labels.sort((a, b) => (spelling(a) < spelling(b) ? -1 : 1));
        const plan = planner.named(
          "ALPHABET",
          "alphabet",
          planner.step({ op: "star" }, [planner.chain([labels], span)], span),
        );
        return (scope.alphabet = { labels, plan });
      }
      case "write":
        return links.write(statement.path, planExpression(scope, statement.value));
      case "result":
        resultSpan = span;
        return (result = planExpression(scope, statement.value));
      case "include":
        return links.include(
          requireSource(session, statement.path, scope.foldersFor(span), span),
          scope,
          span,
          (included) => included.forEach(run),
        );
      case "import":
        return scope.adopt(links.import(statement.path, span));
      case "weights": {
        if (session.weights) fail(span, `this grammar already has its learnt weights, in ${session.weights.path}`);
        const folder = folderOf(span.source.path);
        const table = session.writtenWeights ? undefined : requireSource(session, statement.path, [folder], span, true);
        return (session.weights = new LearntWeights(
          joinPath(folder, statement.path),
          table,
          table && checksumOf(session, table),
        ));
      }
      case "lexicon":
        return defineVariable(statement.name, planLexicon(scope, statement));
      case "word":
        return defineVariable(statement.name, planWord(scope, statement));
      case "macro": {
        const expand = (inner: Scope): Plan => planExpression(inner, statement.body);
        return scope.define(statement.name, {
          kind: "macro",
          parameters: statement.parameters,
          scope: scope.snapshot(),
          expand,
        });
      }
      case "sandhi": {
        const { name, parameters, examples } = statement;
        if (parameters && examples.length > 0)
          fail(examples[0].span, "a macro cannot have examples", "put them in a block that calls it");
        if (parameters)
          return scope.define(name, {
            kind: "macro",
            parameters,
            scope: scope.snapshot(),
            expand: (inner) => planRules(inner, statement),
          });
        const block = defineVariable(name, planRules(scope, statement));
        for (const example of examples) {
          const [input, output] = [example.input, example.output].map((side) => session.conventions.letters.join(side));
          for (const symbol of input) scope.symbol(symbol);
          // An output is compared by its characters, as a finished word is.
          const characters = output.flatMap((symbol) =>
            session.conventions.letters.isDigraph(symbol) ? [...symbol] : symbol,
          );
          const rules = [...around[0], block, ...around[1], ...spellingSteps(session, "spell", example.span)];
          session.examples.push({ ...example, input, output: characters, block, rules });
        }
        return block;
      }
      case "examples": {
        const { left, right } = statement.context;
        return (around = [left ? [planExpression(scope, left)] : [], right ? [planExpression(scope, right)] : []]);
      }
      case "test":
        return session.tests.push(statement.expectation);
      case "adaptor":
        return session.adaptors.push(span);
      case "letters":
      case "broken":
        return undefined;
    }
  };

  statements.forEach(run);
  return result;
}

function planRules(scope: Scope, { name, lines, parallel, span }: Statement & { kind: "sandhi" }): Plan {
  const { planner, reporter, weights } = scope.session;
  const weighed = (rule: Rule): Rule => weights?.ofRule(name.name, rule) ?? rule;
  if (parallel && lines.length > 0) {
    const notRule = (line: Expression): never => fail(line.span, "a @parallel block holds only rules with an arrow");
    return planRule(
      scope,
      lines.map((line) => (line.kind === "rule" ? weighed(line) : notRule(line))),
    );
  }
  const rules = lines.flatMap(
    (line) =>
      reporter.attempt(line.span, () =>
        line.kind === "rule" ? planRule(scope, [weighed(line)]) : planExpression(scope, line),
      ) ?? [],
  );
  return rules.length > 0 ? planner.list("compose", rules, span) : planner.step({ op: "identity" }, [], span);
}
