// The kinds of stem that a grammar's lexicons have, so that a stem which they lack can be tried as each of them.
import type { Plan } from "../../../compiler/plan/plan.js";
import { stepsUnder } from "../../../compiler/plan/stages.js";
import { textOf } from "../../../dsl/diagnostics.js";
import { conditionOf, conditionText, isLetter } from "../../../dsl/marks.js";
import type { StemKind } from "../trace.js";
import type { Lexicon, Tracer } from "../tracer.js";

const MAX_KINDS = 40;

/** A lexicon's entries whose lemma is their form, told apart by their tags, classes and conditions; commonest first. */
export function stemKindsOf(tracer: Tracer, result: Plan): Map<Lexicon, StemKind[]> {
  const lexicons = stepsUnder([result]).filter((step) => step.op === "words");
  const kinds = lexicons.map((lexicon) => countKinds(tracer, lexicon));
  const total = kinds.flat().reduce((sum, { count }) => sum + count, 0);
  return new Map(
    lexicons.map((lexicon, i) => [
      lexicon,
      kinds[i].map(({ count, ...kind }) => ({ ...kind, weight: Math.log(total / count) })),
    ]),
  );
}

function countKinds({ session, tapes }: Tracer, { words }: Lexicon): (Omit<StemKind, "weight"> & { count: number })[] {
  const { labels, symbols } = session.ws;
  const copies: boolean[] = [];
  const copiesLetter = (label: number): boolean =>
    (copies[label] ??=
      labels.analysis(label) === labels.surface(label) && isLetter(symbols.names[labels.surface(label)]));
  const kinds = new Map<string, { before: number[]; after: number[]; word: number; count: number }>();
  for (let word = 0; word < words.length; word++) {
    const path = words.at(word).labels;
    const [from, to] = [path.findIndex(copiesLetter), path.findLastIndex(copiesLetter) + 1];
    if (from < 0 || !path.slice(from, to).every(copiesLetter)) continue;
    const [before, after] = [path.slice(0, from), path.slice(to)];
    const key = `${before} ${after}`;
    (kinds.get(key) ?? kinds.set(key, { before, after, word, count: 0 }).get(key)!).count++;
  }
  return [...kinds.values()]
    .map(({ before, after, word, count }) => ({
      word,
      count,
      leading: tapes.fromLabels(before, "analysis"),
      tags: tapes.fromLabels(after, "analysis"),
      before: tapes.fromLabels(before, "surface"),
      after: tapes.fromLabels(after, "surface"),
    }))
    .filter(({ leading, tags, before, after }) => !leading && !tapes.symbols(tags + before + after).some(isLetter))
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_KINDS);
}

/** The line that would add a stem of this kind to its lexicon. What the lexicon's first line gives is left out. */
export function entryText({ tapes }: Tracer, lexicon: Lexicon, kind: StemKind, lemma: string): string {
  const heading = /.*/.exec(textOf(lexicon.span))![0].replace(/%.*/, "");
  const shared = new Set(heading.match(/(?:after|before)\s+\S+|<[^<>\s]+>|\S+/g));
  const tags = tapes.symbols(kind.tags);
  const marks = tapes.symbols(kind.before + kind.after);
  const classes = marks.flatMap((mark) =>
    mark[0] === "{" && !tags.includes(`<${mark.slice(1, -1)}>`) ? mark.slice(1, -1) : [],
  );
  const conditions = marks.flatMap((mark) => conditionOf(mark) ?? []).map(conditionText);
  const [ownTags, modifiers] = [tags, [...classes, ...conditions]].map((some) =>
    some.filter((one) => !shared.has(one)),
  );
  return [lemma.replace(/[\s%=|<\\:]/g, "\\$&") + ownTags.join(""), modifiers.join(" ")].join("  ").trim();
}
