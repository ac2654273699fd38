import { InputError } from "../../errors.js";
import { boundaryMark, classMark, isTag } from "../../dsl/marks.js";
import { hasCycle } from "../../fst/components.js";
import { crossProduct } from "../../fst/cross-product.js";
import type { Fst } from "../../fst/fst.js";
import { paths } from "../../fst/paths.js";
import { chain, concat, union } from "../../fst/rational.js";
import { project, removeCosts } from "../../fst/relabel.js";
import type { Algebra } from "./algebra.js";
import type { OpenAlphabet } from "./marks.js";
import { choicesOf, matchedBy, type Pattern, type RewriteRule } from "./patterns.js";

const MAX_COMBINATIONS = 20_000;

/** Turns a rule's patterns into acceptors. */
export class PatternReader {
  constructor(
    private readonly m: Algebra,
    private readonly alphabet: OpenAlphabet,
    private readonly inputs: readonly Fst[],
  ) {}

  /** To match, a tag is its mark or the tag itself and `+` is any boundary; to write, they are the mark and a plain one. */
  read(pattern: Pattern, purpose: "match" | "write" = "match"): Fst {
    const { m, alphabet } = this;
    const { labels, symbols } = m.ws;
    const named = (names: string[]): number[] =>
      names.flatMap((name) => symbols.find(name) ?? []).map((symbol) => labels.identity(symbol));
    const part = (inner: Pattern): Fst => this.read(inner, purpose);
    switch (pattern.kind) {
      case "set":
        return m.one(
          named(
            pattern.symbols.flatMap((name) => (purpose === "write" && isTag(name) ? classMark(name) : matchedBy(name))),
          ),
        );
      case "letter": {
        const excluded = new Set(named(pattern.except));
        return m.one(alphabet.letters.filter((label) => !excluded.has(label)));
      }
      case "boundary":
        return m.one(purpose === "match" ? alphabet.boundaries : named([boundaryMark()]));
      case "edge":
        return m.one([m.marker("edge")]);
      case "input":
        return m.seq(removeCosts(m.ws, project(m.ws, this.inputs[pattern.index], "surface")));
      case "concat":
        return m.seq(...pattern.parts.map(part));
      case "union":
        return m.or(...pattern.parts.map(part));
      case "intersect":
        return pattern.parts.map(part).reduce((a, b) => m.and(a, b));
      case "difference":
        return pattern.parts.map(part).reduce((a, b) => m.minus(a, b));
      case "star":
        return m.star(part(pattern.operand));
      case "plus":
        return m.plus(part(pattern.operand));
      case "optional":
        return m.maybe(part(pattern.operand));
    }
  }
}

/** One thing that an item of A can match, and its place among the item's choices. */
interface Choice {
  place: number;
  strings: Fst;
}

/**
 * The transducer from A to B. An item that B copies in place passes through as it is. Any other item that B depends on
 * is spelt out, one choice at a time.
 */
export function rewriteCenter(m: Algebra, reader: PatternReader, { target, replacement }: RewriteRule): Fst {
  const anchors = new Map<number, number>();
  let lastAnchor = -1;
  replacement.forEach(
    ({ copies }, j) => copies !== undefined && copies > lastAnchor && anchors.set(j, (lastAnchor = copies)),
  );

  const options = target.map((item, i): Choice[] => {
    const isMoved = replacement.some(({ copies }, j) => copies === i && !anchors.has(j));
    const isFollowed = replacement.some(({ follows }) => follows === i);
    return (isFollowed ? choicesOf(item) : [item]).flatMap((choice, place) => {
      const strings = reader.read(choice);
      return (isMoved ? eachString(m, strings) : [strings]).map((one) => ({ place, strings: one }));
    });
  });
  const outputs = replacement.map(({ pattern, copies, follows }) =>
    copies !== undefined
      ? []
      : (follows === undefined ? [pattern] : choicesOf(pattern)).map((choice) => reader.read(choice, "write")),
  );
  if (options.reduce((count, choices) => count * choices.length, 1) > MAX_COMBINATIONS) throw tooManyChoices();
  const combinations = options.reduce<Choice[][]>(
    (sofar, choices) => sofar.flatMap((some) => choices.map((choice) => [...some, choice])),
    [[]],
  );

  const mappings = combinations.map((chosen) => {
    const pieces: Fst[] = [];
    let written: Fst[] = [];
    let next = 0;
    const mapUpTo = (end: number): void => {
      const matched = chosen.slice(next, end).map((choice) => choice.strings);
      pieces.push(crossProduct(m.ws, concat(m.ws, matched), concat(m.ws, written)));
      [written, next] = [[], end + 1];
    };
    replacement.forEach(({ copies, follows }, j) => {
      if (copies === undefined) written.push(outputs[j][follows === undefined ? 0 : chosen[follows].place]);
      else if (!anchors.has(j)) written.push(chosen[copies].strings);
      else {
        mapUpTo(copies);
        pieces.push(chosen[copies].strings);
      }
    });
    mapUpTo(target.length);
    return concat(m.ws, pieces);
  });
  return m.seq(union(m.ws, mappings));
}

function eachString(m: Algebra, strings: Fst): Fst[] {
  if (hasCycle(strings))
    throw new InputError("a rule can repeat or move only what has a fixed set of strings, without * or +");
  const found: Fst[] = [];
  for (const path of paths(strings)) {
    if (
      found.push(
        chain(
          m.ws,
          path.map((label) => [label]),
        ),
      ) > MAX_COMBINATIONS
    )
      throw tooManyChoices();
  }
  return found;
}

function tooManyChoices(): InputError {
  return new InputError(
    `the classes that this rule maps or repeats have more than the limit of ${MAX_COMBINATIONS} combinations`,
  );
}
