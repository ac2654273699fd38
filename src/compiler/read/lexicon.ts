// Lexicons and paradigm tables, as lists of words. An entry's marks go on its surface side.
import { fail } from "../../dsl/diagnostics.js";
import { classMark, conditionMark, isLetter, isMark, isTag } from "../../dsl/marks.js";
import type { Conventions } from "../../dsl/mlfst/conventions.js";
import type { Entry, Modifiers, Statement } from "../../dsl/mlfst/syntax.js";
import { fileNameOf } from "../host.js";
import type { Plan } from "../plan/plan.js";
import { CONTINUES, sightOf } from "../rules/sights.js";
import { LexiconWords } from "./lexicon-words.js";
import type { Scope } from "./scope.js";
import { checksumOf } from "./session.js";
import { requireTable, tableRows } from "./table-file.js";

export function planLexicon(
  scope: Scope,
  { name, tags, shared, entries, files, span }: Statement & { kind: "lexicon" },
): Plan {
  const { session } = scope;
  const { ws, reporter, weights } = session;
  const { letters } = session.conventions;
  if (!tags.every(isTag)) fail(span, "the first line of a lexicon gives tags, as in <n>, and then classes");
  const complete = (entry: Entry): Entry => ({
    ...inherit(shared, entry),
    analysis: letters.join(entry.analysis.toSpliced(lemmaLengthOf(entry.analysis), 0, ...tags)),
    forms: entry.forms?.map((form) => letters.join(form)),
  });
  const words = new LexiconWords(scope, (entry) => {
    const cost = ws.labels.internCost(entry.weight, entry.oneWay);
    return (entry.forms ?? [entry.analysis.filter((symbol) => !isTag(symbol))]).map((form) => ({
      labels: align(scope, entry, withContinuations(form)),
      cost,
    }));
  });
  for (const entry of entries.map(complete))
    for (const weighed of weights?.ofEntry(name.name, entry) ?? [entry]) words.addEntry(weighed);
  for (const file of files) {
    const source = reporter.attempt(file.span, () =>
      requireTable(session, file.path, scope.foldersFor(file.span), file.span),
    );
    if (!source) continue;
    const checksum = `${fileNameOf(source.path)} ${checksumOf(session, source)}`;
    words.addTable(tableRows(session, source, checksum), {
      key: `${checksum} ${[...letters.all]} ${weights?.keyOf(name.name)}`,
      complete: (row) => complete(inherit(file, withoutTags(underConventions(session.conventions, row), tags))),
      spell: letters.all.size > 0 ? (text) => letters.join([...text]) : undefined,
      weigh: weights && ((analysis, weight) => weights.ofRow(name.name, analysis, weight)),
    });
  }
  return words.plan(span);
}

/** The lemma is all that precedes the last run of tags. */
const lemmaLengthOf = (analysis: string[]): number => analysis.findLastIndex((symbol) => !isTag(symbol)) + 1;

/** A table's row may give the very tags that its lexicon adds, as a harvested one does. */
function withoutTags(entry: Entry, tags: string[]): Entry {
  const { analysis } = entry;
  const lemmaLength = lemmaLengthOf(analysis);
  const isRepeated = tags.length > 0 && tags.every((tag, i) => analysis[lemmaLength + i] === tag);
  return isRepeated ? { ...entry, analysis: analysis.toSpliced(lemmaLength, tags.length) } : entry;
}

/** A table's column "before" means nothing to a grammar that has a class of that name. */
function underConventions(conventions: Conventions, row: Entry): Entry {
  if (!row.conditions.some(({ ahead }) => ahead)) return row;
  conventions.looksAhead ||= !conventions.beforeIsClass;
  if (!conventions.beforeIsClass) return row;
  conventions.ignoredColumn ??= row.span;
  return { ...row, conditions: row.conditions.filter(({ ahead }) => !ahead) };
}

function inherit(outer: Modifiers, entry: Entry): Entry {
  return {
    ...entry,
    classes: [...outer.classes, ...entry.classes],
    conditions: [...outer.conditions, ...entry.conditions],
    weight: outer.weight + entry.weight,
    oneWay: outer.oneWay || entry.oneWay,
  };
}

function withContinuations(form: string[]): string[] {
  const [first, last] = [form.findIndex(isLetter), form.findLastIndex(isLetter)];
  const isInner = (symbol: string, i: number): boolean => first < i && i < last && sightOf(symbol).kind === "class";
  return form.flatMap((symbol, i) => (isInner(symbol, i) ? [symbol, CONTINUES] : symbol));
}

/** Each `after`; the lemma against the form, letter for letter; each tag against its mark; the classes; each `before`. */
function align(scope: Scope, { analysis, conditions, classes }: Entry, form: string[]): number[] {
  const labels: number[] = [];
  const pair = (upper: string, lower: string): unknown =>
    labels.push(scope.session.ws.labels.intern(scope.symbol(upper), scope.symbol(lower)));
  const lemmaLength = lemmaLengthOf(analysis);
  for (const condition of conditions) if (!condition.ahead) pair("", conditionMark(condition));
  for (let i = 0, j = 0; i < lemmaLength || j < form.length;) {
    if (i < lemmaLength && isTag(analysis[i])) pair(analysis[i++], "");
    else if (j < form.length && (i === lemmaLength || (form[j].length > 2 && isMark(form[j])))) pair("", form[j++]);
    else pair(analysis[i++], form[j++] ?? "");
  }
  analysis.forEach((symbol, i) => isTag(symbol) && pair(i < lemmaLength ? "" : symbol, classMark(symbol)));
  for (const name of classes) pair("", classMark(name));
  for (const condition of conditions) if (condition.ahead) pair("", conditionMark(condition));
  return labels;
}
