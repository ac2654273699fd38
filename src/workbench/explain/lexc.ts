// Derivations through lexc and the commands of xfst scripts: the entries on a path, with their flags obeyed. Steps are
// known by their families' names, so that explaining a .mlfst grammar loads nothing of those languages.
import { GENERATED_ONLY } from "../../compiler/foreign/symbols.js";
import type { Plan } from "../../compiler/plan/plan.js";
import { stepsUnder } from "../../compiler/plan/stages.js";
import type { Lexicons, LinkedEntry } from "../../compiler/rules/xerox/lexicons.js";
import type { Span } from "../../dsl/diagnostics.js";
import { foreignLanguageOf } from "../../dsl/endings.js";
import { isMark, spellingOf } from "../../dsl/marks.js";
import { looksLikeTag } from "../../dsl/tag-shapes.js";
import { EPSILON } from "../../fst/labels.js";
import { BLOCKED, FlagSettings, isFlag, NEUTRAL } from "../../runtime/flags.js";
import type { Pieces } from "./pieces.js";
import type { Output } from "./runner.js";
import type { Tape } from "./tape.js";
import { emptyTrace, joinTraces, obstructed, type Trace } from "./trace.js";
import type { Tracer } from "./tracer.js";

const MAX_SPELT_OUT = 40;
const MAX_STEPS = 200_000;
const MAX_ENTRIES_ON_PATH = 1000;
/** How often a path may come back to a lexicon without reading anything. */
const MAX_EMPTY_ROUNDS = 2;
const WRAPPERS = ["only flags", "passing flags", "foma flags"];
/** These may change or drop some words of their first input, and leave the others as they are. */
const EDITS = ["substitute symbol", "substitute network", "&", "-"];

/** What the chart offers. */
export interface Search {
  tracer: Tracer;
  pieces: Pieces;
  from: number;
  obstacles: number;
  findings: { truncated: boolean };
  /** The traces of the step's first input, and of the step taken as one piece. */
  inner(): Trace[];
  evaluated(): Trace[];
}

const kindOf = (plan: Plan): string | undefined =>
  plan.op === "custom" ? /^xerox (.*)/.exec(plan.family.name)?.[1] : undefined;
const dataOf = <Data>(plan: Plan): Data => (plan as Plan & { op: "custom" }).data as Data;

/** Undefined for any other step. */
export function xeroxTraces(plan: Plan, search: Search): Trace[] | undefined {
  const kind = kindOf(plan) ?? "";
  const { tapes } = search.tracer;
  if (kind === "lexc") return throughLexicons(plan, search);
  if (WRAPPERS.includes(kind)) return search.inner();
  if (kind === "eliminate") {
    const { flags } = dataOf<{ flags: string[] }>(plan);
    const without = (tape: Tape): Tape =>
      tapes.fromSymbols(tapes.symbols(tape).filter((name) => !flags.includes(name)));
    return search.inner().map((trace) => ({ ...trace, tape: without(trace.tape) }));
  }
  if (!EDITS.includes(kind)) return undefined;
  const [detailed, whole] = [search.inner(), search.evaluated()];
  // One piece cannot be read past a flag, which an analysis does not show.
  const isKept = ({ end, tape }: Trace): boolean =>
    tapes.symbols(tape).some(isFlag) || whole.some((other) => other.end === end && other.tape === tape);
  return [...detailed.filter(isKept), ...whole];
}

type Lexicon = Lexicons["lexicons"][number];

interface Index {
  /** By what they read, which leaves out their flags. */
  byAnalysis: Map<Tape, LinkedEntry[]>;
  expressions: LinkedEntry[];
}

const indexes = new WeakMap<Lexicon, Index>();
/** The lexicons that a search entered, by where in the analysis. */
const entered = new WeakMap<Pieces["frontier"], Set<Lexicon>[]>();

function indexOf({ tapes, session: { ws } }: Tracer, lexicon: Lexicon): Index {
  const known = indexes.get(lexicon);
  if (known) return known;
  const index: Index = { byAnalysis: new Map(), expressions: lexicon.entries.filter((entry) => entry.input >= 0) };
  const isRead = (label: number): boolean => {
    const name = ws.symbols.names[ws.labels.analysis(label)];
    return !isFlag(name) && name !== GENERATED_ONLY;
  };
  for (const entry of lexicon.entries.filter((one) => one.input < 0)) {
    const analysis = tapes.fromLabels(entry.labels.filter(isRead), "analysis");
    (index.byAnalysis.get(analysis) ?? index.byAnalysis.set(analysis, []).get(analysis)!).push(entry);
  }
  return indexes.set(lexicon, index).get(lexicon)!;
}

/** None for any other step. */
export function lexiconsOfLexc(
  tracer: Tracer,
  plan: Plan,
): { variable: string; analyses: Iterable<Tape>; spanOf(analysis: Tape): Span }[] {
  return (kindOf(plan) === "lexc" ? dataOf<Lexicons>(plan).lexicons : []).map((lexicon) => {
    const { byAnalysis } = indexOf(tracer, lexicon);
    return {
      variable: lexicon.name,
      analyses: byAnalysis.keys(),
      spanOf: (analysis) => byAnalysis.get(analysis)![0].span,
    };
  });
}

/** What could have come next where a search got furthest. A large lexicon is given by its name. */
export function expectedInLexc(tracer: Tracer, frontier: Pieces["frontier"]): string[] {
  return [...(entered.get(frontier)?.[frontier.at] ?? [])].flatMap((lexicon) => {
    const { byAnalysis } = indexOf(tracer, lexicon);
    return byAnalysis.size > MAX_SPELT_OUT
      ? lexicon.name
      : [...byAnalysis.keys()].map((tape) => tracer.tapes.text(tape));
  });
}

function throughLexicons(plan: Plan, { tracer, pieces, from, obstacles, findings }: Search): Trace[] {
  const { lexicons } = dataOf<Lexicons>(plan);
  const { tapes } = tracer;
  const { labels, symbols } = tracer.session.ws;
  const { input } = pieces;
  const settings = new FlagSettings(symbols.names);
  const { frontier } = pieces;
  const places = entered.get(frontier) ?? entered.set(frontier, []).get(frontier)!;

  const matches = (lexicon: Lexicon, at: number): [LinkedEntry, Output][] => {
    const index = indexOf(tracer, lexicon);
    (places[at] ??= new Set()).add(lexicon);
    const found: [LinkedEntry, Output][] = [];
    const add = (entry: LinkedEntry, end: number, tape: Tape, weight: number): void => {
      const cost = labels.intern(EPSILON, EPSILON, entry.cost);
      found.push([entry, { end, tape, weight: weight + labels.weight(cost), oneWay: labels.isOneWay(cost) }]);
    };
    for (let end = at; end <= input.length; end++)
      for (const entry of index.byAnalysis.get(input.slice(at, end)) ?? [])
        add(entry, end, tapes.fromLabels(entry.labels, "surface"), 0);
    for (const entry of index.expressions) {
      const run = tracer.runner(plan.inputs[entry.input]).run(input.slice(at), "prefixes");
      findings.truncated ||= run.truncated;
      for (const { end, tape, weight } of run.outputs) add(entry, at + end, tape, weight);
    }
    return found;
  };

  const traces: Trace[] = [];
  const path: string[] = [];
  let steps = 0;
  const follow = (lexicon: number, trace: Trace, before: number): void => {
    const place = `${lexicon} ${trace.end}`;
    const isLost =
      ++steps > MAX_STEPS ||
      path.length > MAX_ENTRIES_ON_PATH ||
      path.filter((one) => one === place).length > MAX_EMPTY_ROUNDS;
    if (isLost) return void (findings.truncated = true);
    path.push(place);
    for (const [entry, output] of matches(lexicons[lexicon], trace.end)) {
      const piece = pieces.morph(trace.end, output, entry.span, true);
      let longer = joinTraces(trace, {
        ...piece,
        events: piece.events.map((event) => ({ ...event, variable: lexicons[lexicon].name })),
      });
      let setting = before;
      for (const symbol of entry.labels.map((label) => labels.analysis(label))) {
        const next = settings.after(setting, symbol);
        if (next !== BLOCKED) setting = next;
        else longer = obstructed(longer, entry.span, `the flag ${symbols.names[symbol]} fails here`);
      }
      if (longer.obstacles > obstacles) continue;
      if (entry.next < 0) traces.push(longer);
      else follow(entry.next, longer, setting);
    }
    path.pop();
  };
  follow(0, emptyTrace(from), NEUTRAL);
  if (places[frontier.at]) frontier.tried.push(plan);
  return traces;
}

const longSymbols = new WeakMap<Plan, string[]>();

/** The multi-character symbols that other tools' sources put in analyses, longest first. */
export function longSymbolsOf({ session }: Tracer, result: Plan): string[] {
  if (![...session.sources.keys()].some(foreignLanguageOf)) return [];
  if (longSymbols.has(result)) return longSymbols.get(result)!;
  const { labels, symbols } = session.ws;
  const used = new Set<number>();
  for (const step of stepsUnder([result], (plan) => (plan.isRule && plan.op === "custom" ? [] : plan.inputs))) {
    if (step.op === "chain") for (const label of step.steps.flat()) used.add(labels.analysis(label));
    for (const { entries } of kindOf(step) === "lexc" ? dataOf<Lexicons>(step).lexicons : [])
      for (const entry of entries) for (const label of entry.labels) used.add(labels.analysis(label));
  }
  const isLong = (name: string, symbol: number): boolean =>
    (used.has(symbol) || looksLikeTag(name)) && name.length > 1 && !isFlag(name) && !isMark(name);
  const names = symbols.names
    .filter(isLong)
    .map(spellingOf)
    .sort((a, b) => b.length - a.length);
  return longSymbols.set(result, names).get(result)!;
}

/** Adds what is written like the grammar's `+N` but is none of its tags, so that it is reported as a tag. */
export function withUnknownTags(known: string[], analysis: string): string[] {
  const written = known.some((name) => name[0] === "+") ? (analysis.match(/\+\p{Lu}\w*/gu) ?? []) : [];
  return [...known, ...written.filter((tag) => !known.some((name) => tag.startsWith(name)))];
}
