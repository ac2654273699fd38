// The plain sequences that a line of a lexd pattern stands for. Sieves, lexicons that are optional as a whole, and tags
// that the line must have somewhere are each multiplied out. So is `|`, but only where a part may agree with another.
import { fail, type Reporter, type Span } from "../../../dsl/diagnostics.js";
import { both } from "../../../dsl/lexd/filters.js";
import { AS_MANUAL } from "../../../dsl/lexd/scanner.js";
import type { Column, Filter, LexdTree, Line, Part, Slot } from "../../../dsl/lexd/syntax.js";

/** Of all the lines of a file, under all the filters that reach them. */
const MAX_PLACES = 1_000_000;

/** A part under one plain filter. */
export interface Token {
  part: Part;
  filter: Filter;
}

/** For each place, a choice of tokens. One that agrees with another is alone in its place. */
type Variant = Token[][];

export const columnsOf = (part: Part): Column[] =>
  part.kind === "reference" ? [part.analysis, part.surface].filter((column) => column !== undefined) : [];

export class Variants {
  private places = 0;

  constructor(
    private readonly tree: LexdTree,
    private readonly reporter: Reporter,
  ) {}

  of(line: Line, filter: Filter): Variant[] {
    const { span } = line;
    return this.sieved(line)
      .flatMap((slots) => this.distributed(slots, this.withinSieve(line, filter), span))
      .flatMap((variant) => this.separated(variant, span))
      .flatMap((variant) => this.withAndWithoutOptional(variant, span));
  }

  private withinSieve({ stretches, span }: Line, filter: Filter): Filter {
    if (stretches.length === 1 || filter.wanted.length === 0 || this.tree.options.asManual) return filter;
    const message = `as in lexd 1.3.1, a line with < or > passes the filter [${filter.wanted}] whatever its tags`;
    this.reporter.warn(span, message, AS_MANUAL);
    return { ...filter, wanted: [] };
  }

  private sieved({ stretches, core, span }: Line): Slot[][] {
    const places = [...stretches.keys()];
    const ends = [places.slice(0, core + 1), places.slice(core)];
    const leftOut = (slot: Slot): Slot => slot.map((part) => ({ ...part, repetition: "never" }));
    return this.combinations(ends, stretches.flat().length, span).map(([first, last]) => [
      ...(this.tree.options.asManual ? [] : stretches.slice(0, first).flat().map(leftOut)),
      ...stretches.slice(first, last + 1).flat(),
    ]);
  }

  /** No part may have an unwanted tag. In lexd 1.3.1 one part has all the wanted ones; in its manual, any has each. */
  private distributed(slots: Slot[], { wanted, unwanted }: Filter, span: Span): Variant[] {
    const lots = this.tree.options.asManual || wanted.length === 0 ? wanted.map((tag) => [tag]) : [wanted];
    const bearers = this.combinations(
      lots.map(() => [...slots.keys()]),
      slots.length,
      span,
    );
    return bearers.map((places) =>
      slots.map((slot, place) => {
        const outer = { wanted: lots.filter((_, lot) => places[lot] === place).flat(), unwanted };
        return slot.flatMap((part) => part.filters.map((own) => ({ part, filter: both(own, outer) })));
      }),
    );
  }

  private separated(variant: Variant, span: Span): Variant[] {
    const names = variant.map((tokens) => tokens.flatMap(({ part }) => columnsOf(part)).map(({ name }) => name));
    const mayAgree = ({ part }: Token, place: number): boolean =>
      columnsOf(part).some(
        ({ name, allOrNone }) =>
          allOrNone ||
          (this.tree.lexicons.has(name) && names.some((others, i) => i !== place && others.includes(name))),
      );
    const choices = variant.map((tokens, place) => {
      const free = tokens.filter((token) => !mayAgree(token, place));
      const alone = tokens.filter((token) => !free.includes(token)).map((token) => [token]);
      return free.length > 0 ? [free, ...alone] : alone;
    });
    return this.combinations(choices, variant.length, span);
  }

  private withAndWithoutOptional(variant: Variant, span: Span): Variant[] {
    const optionalIn = ([{ part }]: Token[]): string[] =>
      columnsOf(part).flatMap((side) => (side.allOrNone ? side.name : []));
    const names = [...new Set(variant.flatMap(optionalIn))];
    if (names.length === 0) return [variant];
    return this.combinations(
      names.map((name) => ["", name]),
      variant.length,
      span,
    ).map((absent) => variant.filter((tokens) => !optionalIn(tokens).some((name) => absent.includes(name))));
  }

  /** Each way to take one from every list. Each way will be a sequence of `length` places. */
  private combinations<T>(lists: T[][], length: number, span: Span): T[][] {
    const count = lists.reduce((product, list) => product * list.length, 1);
    if ((this.places += count * length) > MAX_PLACES)
      fail(
        span,
        `written out for each choice and filter, the patterns have more than the limit of ${MAX_PLACES} parts`,
      );
    return lists.reduce<T[][]>((ways, list) => ways.flatMap((way) => list.map((item) => [...way, item])), [[]]);
  }
}
