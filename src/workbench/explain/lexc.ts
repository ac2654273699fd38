// Derivations through lexc and the commands of xfst scripts: the entries on a path, with their flags obeyed. Steps are
// known by their families' names, so that explaining a .mlfst grammar loads nothing of those languages.
import type { Plan } from "../../compiler/plan/plan.js";
import { stepsUnder } from "../../compiler/plan/stages.js";
import type { Lexicons, LinkedEntry } from "../../compiler/rules/xerox/lexicons.js";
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

const indexes = new WeakMap<LinkedEntry[], { byAnalysis: Map<Tape, LinkedEntry[]>; expressions: LinkedEntry[] }>();

function throughLexicons(plan: Plan, { tracer, pieces, from, obstacles, findings }: Search): Trace[] {
  const { lexicons } = dataOf<Lexicons>(plan);
  const { tapes } = tracer;
  const { labels, symbols } = tracer.session.ws;
  const { input } = pieces;
  const settings = new FlagSettings(symbols.names);
  const isSilent = symbols.names.map(
    (name) => name.startsWith("@") && (isFlag(name) || name.startsWith("@_GENERATED")),
  );

  const matches = (entries: LinkedEntry[], at: number): [LinkedEntry, Output][] => {
    let index = indexes.get(entries);
    if (!index) {
      indexes.set(
        entries,
        (index = { byAnalysis: new Map(), expressions: entries.filter((entry) => entry.input >= 0) }),
      );
      for (const entry of entries.filter((one) => one.input < 0)) {
        const analysis = tapes.fromLabels(
          entry.labels.filter((label) => !isSilent[labels.analysis(label)]),
          "analysis",
        );
        (index.byAnalysis.get(analysis) ?? index.byAnalysis.set(analysis, []).get(analysis)!).push(entry);
      }
    }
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
    for (const [entry, output] of matches(lexicons[lexicon].entries, trace.end)) {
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
