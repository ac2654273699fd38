// Plans a mention of a lexd lexicon: the entries that pass its filter, with the sides and columns that it takes.
import { fail, type Span } from "../../../dsl/diagnostics.js";
import { passes } from "../../../dsl/lexd/filters.js";
import type { Direction, Filter, Lexicon, Regex, Repetition, Segment } from "../../../dsl/lexd/syntax.js";
import { EPSILON, FREE } from "../../../fst/labels.js";
import { WordList } from "../../../fst/word-list.js";
import type { Plan } from "../../plan/plan.js";
import type { Scope } from "../../read/scope.js";
import { type Form, labelsOf } from "../../rules/lexd/agreement.js";
import { charactersOf } from "../../rules/lexd/glyphs.js";
import { foreignName, GENERATED_ONLY } from "../symbols.js";

export interface Side {
  lexicon: Lexicon;
  column: number;
}

/** It has at least one side. If two lexicons give them, their entries are taken in step. */
export interface Mention {
  analysis?: Side;
  surface?: Side;
  span: Span;
}

export const sidesOf = ({ analysis, surface }: Mention): Side[] =>
  [analysis, surface].filter((side) => side !== undefined);

const segmentAt = ({ lexicon, column }: Side, entry: number): Segment => lexicon.entries[entry].segments[column];

/** The places of the entries that pass, among `candidates` or all. */
export function entriesPassing(mention: Mention, filter: Filter, candidates?: number[]): number[] {
  const sides = sidesOf(mention);
  candidates ??= [...sides[0].lexicon.entries.keys()];
  if (filter.wanted.length + filter.unwanted.length === 0) return candidates;
  return candidates.filter((entry) =>
    passes(filter, segmentAt(sides[0], entry).tags.concat(segmentAt(sides.at(-1)!, entry).tags)),
  );
}

export class Lexicons {
  private readonly names = new Map<string, string>();

  constructor(private readonly scope: Scope) {}

  /** Any one of these entries. */
  anyOf(mention: Mention, entries: number[]): Plan {
    const { planner, ws } = this.scope.session;
    const { lexicon } = sidesOf(mention)[0];
    const [words, spans, expressions] = [new WordList(), [] as Span[], [] as Plan[]];
    for (const entry of entries) {
      const form = this.formOf(mention, entry, expressions);
      if (typeof form === "number") continue;
      words.add({ labels: labelsOf(ws, form), cost: form.oneWay ? ws.labels.internCost(0, true) : FREE });
      spans.push(lexicon.entries[entry].span);
    }
    const listed = spans.length > 0 ? [planner.words(words, [], lexicon.span, (word) => spans[word])] : [];
    return planner.list("union", [...listed, ...expressions], lexicon.span);
  }

  /** A regular expression is added to `inputs`, and stands for its place there. */
  formOf(mention: Mention, entry: number, inputs: Plan[]): Form {
    const [upper, lower] = [mention.analysis, mention.surface].map((side) => side && segmentAt(side, entry));
    const lines = sidesOf(mention).map(({ lexicon }) => lexicon.entries[entry]);
    const only = lines[0].only ?? lines.at(-1)!.only;
    if (upper?.regex || lower?.regex) {
      if (upper !== lower) fail(mention.span, "this takes one side of an entry that is a regular expression");
      return inputs.push(this.directed(this.expression(upper!.regex!, lines[0].span), only)) - 1;
    }
    const [analysis, surface] = [upper?.analysis ?? [], lower?.surface ?? []].map((side) => side.map(this.nameOf));
    if (only === "generated")
      [analysis, surface].forEach((side, i) => side.unshift(i === 0 ? this.nameOf(GENERATED_ONLY) : ""));
    return only === "analysed" ? { analysis, surface, oneWay: true } : { analysis, surface };
  }

  directed(plan: Plan, only: Direction | undefined): Plan {
    const { planner, ws } = this.scope.session;
    if (only === "analysed") return planner.step({ op: "cost", weight: 0, oneWay: true }, [plan], plan.span);
    if (only === undefined) return plan;
    const mark = planner.chain([[ws.labels.intern(this.symbol(GENERATED_ONLY), EPSILON)]], plan.span);
    return planner.list("concat", [mark, plan], plan.span);
  }

  repeated(plan: Plan, repetition: Repetition | undefined, span: Span): Plan {
    const { planner } = this.scope.session;
    if (repetition === "never") return planner.chain([], span);
    if (repetition === "?") return planner.step({ op: "optional", asSfst: false }, [plan], span);
    return repetition ? planner.step({ op: repetition === "*" ? "star" : "plus" }, [plan], span) : plan;
  }

  sequence(parts: Plan[], span: Span): Plan {
    const { planner } = this.scope.session;
    return parts.length === 0 ? planner.chain([], span) : planner.list("concat", parts, span);
  }

  private expression(regex: Regex, span: Span): Plan {
    const { planner, ws } = this.scope.session;
    if (regex.kind === "choice") {
      const alternatives = regex.alternatives.map((parts) =>
        this.sequence(
          parts.map((part) => this.expression(part, span)),
          span,
        ),
      );
      return this.repeated(planner.list("union", alternatives, span), regex.repetition, span);
    }
    const { analysis, surface } = regex;
    const symbolsAt = (side: string[][], i: number): number[] => side[i]?.map((text) => this.symbol(text)) ?? [EPSILON];
    const steps = Array.from({ length: Math.max(analysis.length, surface?.length ?? 0) }, (_, i) =>
      symbolsAt(analysis, i).flatMap((upper) =>
        (surface ? symbolsAt(surface, i) : [upper]).map((lower) => ws.labels.intern(upper, lower)),
      ),
    );
    return planner.chain(steps, span);
  }

  private symbol(text: string): number {
    return this.scope.symbol(this.nameOf(text));
  }

  /** The characters of a glyph are interned with it, as two-level rules may have it taken apart. */
  private readonly nameOf = (text: string): string => {
    let name = this.names.get(text);
    if (name === undefined) {
      this.names.set(text, (name = foreignName(text)));
      for (const part of [name, ...charactersOf(name)]) this.scope.symbol(part);
    }
    return name;
  };
}
