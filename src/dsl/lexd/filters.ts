// Tag filters such as [count,-mass,|[a,b],^[x,y]], multiplied out into plain ones of which any will do.
import { fail, type Span } from "../diagnostics.js";
import type { Filter } from "./syntax.js";

const MAX_FILTERS = 1000;

export const NO_FILTER: Filter = { wanted: [], unwanted: [] };

const merged = (a: string[], b: string[]): string[] => (b.length === 0 ? a : [...new Set([...a, ...b])].sort());

export function both(a: Filter, b: Filter): Filter {
  return { wanted: merged(a.wanted, b.wanted), unwanted: merged(a.unwanted, b.unwanted) };
}

export function passes({ wanted, unwanted }: Filter, tags: readonly string[]): boolean {
  return wanted.every((tag) => tags.includes(tag)) && !unwanted.some((tag) => tags.includes(tag));
}

/** `text` is any number of filters in brackets, all of which must hold. */
export function filtersOf(text: string, span: Span): Filter[] {
  let filters = [NO_FILTER];
  for (const [tag, operator, list] of text.matchAll(/([|^])\[([^\]]*)\]|[^\s,[\]]+/g)) {
    const choices = operator ? choicesOf(operator, list.match(/[^\s,]+/g) ?? [], span) : [single(tag)];
    if (filters.length * choices.length > MAX_FILTERS)
      fail(span, `this filter has more than the limit of ${MAX_FILTERS} combinations of tags`);
    filters = filters.flatMap((filter) => choices.map((choice) => both(filter, choice)));
  }
  const contradiction = ({ wanted, unwanted }: Filter): string | undefined =>
    wanted.find((tag) => unwanted.includes(tag));
  const possible = filters.filter((filter) => contradiction(filter) === undefined);
  return possible.length > 0
    ? possible
    : fail(span, `this filter both asks for ${contradiction(filters[0])} and bars it`);
}

const single = (tag: string): Filter =>
  tag[0] === "-" ? { wanted: [], unwanted: [tag.slice(1)] } : { wanted: [tag], unwanted: [] };

function choicesOf(operator: string, tags: string[], span: Span): Filter[] {
  if (tags.length === 0 || tags.some((tag) => tag[0] === "-"))
    fail(span, `${operator}[…] takes one or more tags, and none with a minus`);
  return tags.map((tag) => ({
    wanted: [tag],
    unwanted: operator === "^" ? tags.filter((other) => other !== tag) : [],
  }));
}
