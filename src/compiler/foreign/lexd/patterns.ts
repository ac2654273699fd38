// Plans lexd's patterns. A pattern is planned once for each filter that reaches it, and a part that matches no entry
// has no plan: as in lexd, the line that it is in then gives no word, even if the part is optional.
import { fail, type Span } from "../../../dsl/diagnostics.js";
import { NO_FILTER } from "../../../dsl/lexd/filters.js";
import { MAX_NESTING } from "../../../dsl/lexd/scanner.js";
import type { Filter, LexdTree, Lexicon, Line, Part } from "../../../dsl/lexd/syntax.js";
import type { Plan } from "../../plan/plan.js";
import type { Scope } from "../../read/scope.js";
import { type AgreeingPart, agreement } from "../../rules/lexd/agreement.js";
import { entriesPassing, Lexicons, type Mention, sidesOf } from "./lexicons.js";
import { type Token, Variants } from "./variants.js";

const MAX_DEPTH = 2 * MAX_NESTING;

export class Patterns {
  private readonly lexicons: Lexicons;
  private readonly variants: Variants;
  /** By what is mentioned and its filter. */
  private readonly plans = new Map<string, Plan | undefined>();
  private depth = 0;

  /** The tree's names must have been checked. */
  constructor(
    private readonly scope: Scope,
    private readonly tree: LexdTree,
  ) {
    this.lexicons = new Lexicons(scope);
    this.variants = new Variants(tree, scope.session.reporter);
  }

  /** The words of a line under PATTERNS. */
  wordsOf(line: Line): Plan | undefined {
    return this.line(line, NO_FILTER);
  }

  private union(plans: (Plan | undefined)[], span: Span): Plan | undefined {
    const distinct = new Map(plans.flatMap((plan) => (plan ? [[plan.key, plan] as const] : [])));
    return distinct.size > 0 ? this.scope.session.planner.list("union", [...distinct.values()], span) : undefined;
  }

  private line(line: Line, filter: Filter): Plan | undefined {
    if (++this.depth > MAX_DEPTH) fail(line.span, `patterns nest deeper than the limit of ${MAX_DEPTH}`);
    const plans = this.variants.of(line, filter).map((slots) => this.sequence(slots, line.span));
    this.depth--;
    const words = this.union(plans, line.span);
    return words && this.lexicons.directed(words, line.only);
  }

  private sequence(slots: Token[][], span: Span): Plan | undefined {
    const mentions = slots.map((slot) => (slot.length === 1 ? this.namedMention(slot[0].part) : undefined));
    const groups = groupsOf(mentions);
    const free = slots.map((slot, i) =>
      groups[i] === undefined
        ? this.union(
            slot.map((token) => this.token(token)),
            span,
          )
        : undefined,
    );
    if (free.some((plan, i) => !plan && groups[i] === undefined)) return undefined;
    const [first, last] = [groups.findIndex((g) => g !== undefined), groups.findLastIndex((g) => g !== undefined)];
    if (first < 0) return this.lexicons.sequence(free as Plan[], span);

    const entries = new Map<number, number[]>();
    groups.forEach((group, i) => {
      if (group !== undefined) entries.set(group, entriesPassing(mentions[i]!, slots[i][0].filter, entries.get(group)));
    });
    if ([...entries.values()].some((list) => list.length === 0)) return undefined;
    const inputs: Plan[] = [];
    const parts = groups.slice(first, last + 1).map((group, offset): AgreeingPart => {
      const i = first + offset;
      if (group === undefined) return { forms: [inputs.push(free[i]!) - 1] };
      const forms = entries.get(group)!.map((entry) => this.lexicons.formOf(mentions[i]!, entry, inputs));
      return { group: group - first, forms, repetition: slots[i][0].part.repetition };
    });
    const stretch = { ...span, start: mentions[first]!.span.start, end: mentions[last]!.span.end };
    const agreeing = this.scope.session.planner.custom(agreement, parts, inputs, stretch);
    return this.lexicons.sequence([...free.slice(0, first), agreeing, ...free.slice(last + 1)] as Plan[], span);
  }

  /** A part that agrees with no other. */
  private token({ part, filter }: Token): Plan | undefined {
    const subject = part.kind === "reference" ? [part.analysis, part.surface] : part.span.start;
    const key = JSON.stringify([subject, filter]);
    if (!this.plans.has(key)) this.plans.set(key, this.shared(part, filter));
    const plan = this.plans.get(key);
    return plan && this.lexicons.repeated(plan, part.repetition, part.span);
  }

  private shared(part: Part, filter: Filter): Plan | undefined {
    const { planner } = this.scope.session;
    if (part.kind === "pattern") {
      const plan = this.line(part.line, filter);
      return plan && planner.named("this pattern", "argument", plan);
    }
    if (part.kind === "lexicon") {
      const { segment, span } = part;
      const side = { lexicon: { name: "", columns: 1, entries: [{ segments: [segment], span }], span }, column: 0 };
      return this.entries({ analysis: side, surface: side, span }, filter);
    }
    const { name } = (part.analysis ?? part.surface)!;
    const mention = this.namedMention(part);
    const pattern = this.tree.patterns.get(name)!;
    const plan = mention
      ? this.entries(mention, filter)
      : this.union(
          pattern.lines.map((line) => this.line(line, filter)),
          pattern.span,
        );
    return plan && planner.named(name, "variable", plan);
  }

  private entries(mention: Mention, filter: Filter): Plan | undefined {
    const entries = entriesPassing(mention, filter);
    return entries.length > 0 ? this.lexicons.anyOf(mention, entries) : undefined;
  }

  private namedMention(part: Part): Mention | undefined {
    if (part.kind !== "reference") return undefined;
    const [analysis, surface] = [part.analysis, part.surface].map((side) => {
      const lexicon = side && this.tree.lexicons.get(side.name);
      return lexicon && { lexicon, column: side.column };
    });
    return analysis || surface ? { analysis, surface, span: part.span } : undefined;
  }
}

/** For each mention that shares a lexicon with another, the place of the first that it must agree with. */
function groupsOf(mentions: (Mention | undefined)[]): (number | undefined)[] {
  let groups = mentions.map((_, i) => i);
  const firstMentions = new Map<Lexicon, number>();
  mentions.forEach((mention, i) => {
    for (const { lexicon } of mention ? sidesOf(mention) : []) {
      if (!firstMentions.has(lexicon)) firstMentions.set(lexicon, i);
      const joined = [groups[i], groups[firstMentions.get(lexicon)!]];
      groups = groups.map((group) => (joined.includes(group) ? Math.min(...joined) : group));
    }
  });
  return groups.map((group) => (groups.indexOf(group) === groups.lastIndexOf(group) ? undefined : group));
}
