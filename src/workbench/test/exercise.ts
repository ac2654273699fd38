// Which rules no test uses, and of those, which could never change any word.
import type { Grammar } from "../../compiler/compile.js";
import { isOwnSource, ownLineOf } from "../../compiler/lint/lint.js";
import { passingMarks } from "../../compiler/rules/marks.js";
import { factAbout } from "../../compiler/plan/facts.js";
import type { Plan } from "../../compiler/plan/plan.js";
import type { Session } from "../../compiler/read/session.js";
import { type Cascade, cascadesUnder, coreOf, spanId, type Stage, stepsUnder } from "../../compiler/plan/stages.js";
import { compose } from "../../fst/compose.js";
import { coaccessible } from "../../fst/connect.js";
import { type Fst, TooLargeError } from "../../fst/fst.js";
import { FREE } from "../../fst/labels.js";
import { optimize } from "../../fst/minimize.js";
import { project, removeCosts, symbolsOf } from "../../fst/relabel.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { TestCase } from "./cases.js";
import { Chart } from "../explain/chart.js";
import { cite, type RuleCitation } from "../explain/derivation.js";
import { Inquiry } from "../explain/explain.js";
import type { LazyTransducer } from "../lazy/lazy-transducer.js";
import { isLazy, MAX_QUERY_LENGTH, normalizeAnalysis, type Subject } from "../lookups.js";
import type { Trace } from "../explain/trace.js";
import { Tracer } from "../explain/tracer.js";

export interface IdleRule extends RuleCitation {
  /** Whether a test or an @example makes it fire. */
  exercised: boolean;
  /** False if it changes no word of the grammar; undefined if that was not worked out. */
  canFire?: boolean;
}

export interface Exercise {
  rules: number;
  /** The rules that nothing exercises, and those that only an example does although no word could. */
  idle: IdleRule[];
}

export interface ExerciseOptions extends Partial<Subject> {
  /** Follow all words through the rules however large the grammar is. */
  exact?: boolean;
}

// Past these, following all words through the rules takes about as long as compiling.
const MAX_ENTRIES = 2000;
const MAX_ARCS = 50_000;

/** Finds the rules that fire in the derivation of no test and no @example. */
export function exerciseRules(
  grammar: Grammar,
  cases: TestCase[],
  { transducer, normalize, exact }: ExerciseOptions = {},
): Exercise {
  const { session, result } = grammar;
  const tracer = Tracer.of(session);
  const { cascades, hidden } = cascadesUnder(result!);
  const ids = new Map<Stage, string>();
  const idOf = (stage: Stage): string =>
    ids.get(stage) ?? ids.set(stage, ownLineOf(session, stage).map(spanId).join(" ")).get(stage)!;
  const isOwn = (stage: Stage): boolean => {
    const [line] = ownLineOf(session, stage);
    return isOwnSource(session, line) || /\.fst$/i.test(line.source.path);
  };
  const stages = cascades.flatMap((cascade) => cascade.stages).filter((stage) => rewrites(stage.core) && isOwn(stage));
  const rules = new Map(stages.map((stage) => [idOf(stage), stage]));
  const firedIn = (traces: Trace[]): string[] =>
    traces.flatMap(({ events }) => events.flatMap((event) => (event.kind === "rule" ? idOf(event.stage) : [])));

  const tested = new Set<string>();
  const lazy = isLazy(transducer) ? transducer : undefined;
  const { idsOf, unseen } = sightOf(lazy, stages, idOf);
  const idsIn = (operands: Plan[]): string[] => operands.flatMap((operand) => [...(idsOf.get(coreOf(operand)) ?? [])]);
  const queries = cases.flatMap(({ surface, analysis, expect }) => {
    if (expect === "never" || analysis!.length > MAX_QUERY_LENGTH) return [];
    const reading = normalizeAnalysis(analysis!, { transducer, normalize });
    const spellings = [...new Set([surface, normalize?.(surface) ?? surface])];
    const verdicts = spellings.map((spelling) => lazy?.verdictOn(spelling, reading));
    const passing = verdicts.filter((verdict) => verdict?.analysed);
    for (const id of idsIn((passing.length > 0 ? passing : verdicts).flatMap((verdict) => verdict?.fired ?? [])))
      tested.add(id);
    return { reading, spellings, wanted: verdicts.includes(undefined) ? [...rules.keys()] : unseen };
  });
  // Deriving a test step by step is slow, and needed only for the rules that its verdict could not show.
  for (const { reading, spellings, wanted } of queries) {
    if (wanted.every((id) => tested.has(id))) continue;
    const inquiry = new Inquiry(grammar, reading, spellings);
    const { traces } = inquiry.search();
    const found = inquiry.matching(traces);
    // A rule that spoils a test is exercised by it.
    for (const id of firedIn(found.length > 0 ? found : traces)) tested.add(id);
  }
  if ([...rules.keys()].every((id) => tested.has(id))) return { rules: rules.size, idle: [] };

  const isInDoubt = (stage: Stage): boolean => rules.has(idOf(stage)) && !tested.has(idOf(stage));
  const shown = new Set(
    session.examples.flatMap((example) => {
      const { input, output, never, rules: blocks } = example;
      const doubted = never ? [] : blocks.flatMap((block) => tracer.cascade(block).stages).filter(isInDoubt);
      const verdict = doubted.length > 0 ? lazy?.verdictOnExample(example) : undefined;
      if (doubted.length === 0 || (verdict && !doubted.some((stage) => unseen.includes(idOf(stage)))))
        return idsIn(verdict?.fired ?? []);
      const { tapes } = tracer;
      const chart = new Chart(tracer, tapes.fromSymbols(input));
      const traces = chart.throughRules(blocks.flatMap((block) => tracer.cascade(block).stages));
      return firedIn(traces.filter(({ tape }) => tapes.text(tape) === tapes.text(tapes.fromSymbols(output))));
    }),
  );

  const canFire = new Map<string, boolean | undefined>();
  const runsHidden = new Set(hidden.map((rule) => spanId(rule.span)));
  // Once a rule may fire in one cascade, the others have nothing to add. The largest say so soonest, as they are not followed.
  const isOpen = (stage: Stage): boolean =>
    isInDoubt(stage) && (!canFire.has(idOf(stage)) || canFire.get(idOf(stage)) === false);
  for (const cascade of cascades.toSorted((a, b) => bulkOf(b) - bulkOf(a))) {
    const verdicts = verdictsOn(session, cascade, cascade.stages.findLastIndex(isOpen), exact);
    cascade.stages.forEach((stage, i) => {
      const verdict = runsHidden.has(spanId(stage.core.span)) ? undefined : verdicts[i];
      const earlier = canFire.has(idOf(stage)) ? canFire.get(idOf(stage)) : false;
      canFire.set(idOf(stage), earlier === false ? verdict : earlier || verdict || undefined);
    });
  }

  const idle = [...rules].flatMap(([id, stage]) => {
    if (tested.has(id) || (shown.has(id) && canFire.get(id) !== false)) return [];
    const lines = ownLineOf(session, stage).map(cite);
    const citation = { block: stage.block, source: lines.at(-1)!, calls: lines.slice(0, -1) };
    return { ...citation, exercised: shown.has(id), canFire: canFire.get(id) };
  });
  return { rules: rules.size, idle };
}

/** The rule that each operand of a lazy transducer stands for, and the rules that may fire where it cannot see them. */
function sightOf(
  lazy: LazyTransducer | undefined,
  stages: Stage[],
  idOf: (stage: Stage) => string,
): { idsOf: Map<Plan, Set<string>>; unseen: string[] } {
  const [operands, evaluated] = [[...(lazy?.machines.operands.values() ?? [])], lazy?.machines.evaluated ?? []];
  const idsOf = new Map(operands.map((operand) => [coreOf(operand), new Set<string>()]));
  for (const stage of stages) idsOf.get(stage.core)?.add(idOf(stage));
  // One rule that comes through several macro calls counts as several.
  for (const [core, ids] of idsOf) if (ids.size > 1) idsOf.delete(core);
  const inside = new Set(stepsUnder([...evaluated, ...operands.flatMap((operand) => coreOf(operand).inputs)]));
  return { idsOf, unseen: stages.filter(({ core }) => !idsOf.has(core) || inside.has(core)).map(idOf) };
}

const bulkOf = ({ stages, anchor }: Cascade): number => stages[anchor]?.core.bulk ?? 0;

/** A filter rejects words and changes none, so it never fires. */
const rewrites = ({ op, inputs }: Plan): boolean =>
  ["rewrite", "replace", "two-level"].includes(op) || (["named", "intersect"].includes(op) && inputs.some(rewrites));

/** For each stage up to `last`, whether it changes some word. Undefined where the words are unknown or too many. */
function verdictsOn(
  session: Session,
  { stages, anchor }: Cascade,
  last: number,
  exact?: boolean,
): (boolean | undefined)[] {
  if (anchor < 0 || last <= anchor) return [];
  const lexicons = stepsUnder([stages[anchor].core]).filter((step) => step.op === "words");
  if (!exact && lexicons.reduce((sum, { words }) => sum + words.length, 0) > MAX_ENTRIES) return [];
  const ws = exact ? session.ws : { ...session.ws, maxArcs: MAX_ARCS };
  const plans = stages.slice(anchor, last + 1).map(({ plan }) => plan);
  const question = `change words within ${Math.min(ws.maxStates, ws.maxArcs)} ${ws.maxArcs}`;
  const verdicts = factAbout(session.evaluator, plans, question, () => changesInTurn(session, ws, plans));
  return [...Array.from({ length: anchor + 1 }, () => undefined), ...verdicts];
}

/** Whether each rule changes some word that reaches it, until the words grow too many. */
function changesInTurn(session: Session, ws: NamedWorkspace, [lexicon, ...rules]: Plan[]): boolean[] {
  const verdicts: boolean[] = [];
  const forms = (fst: Fst): Fst => optimize(ws, removeCosts(ws, project(ws, fst, "surface")));
  try {
    let words = forms(session.evaluator.value(lexicon));
    for (const plan of rules) {
      const rule = passingMarks(ws, Tracer.of(session).runner(plan).fst, symbolsOf(ws, words, "surface"));
      const applied = compose(ws, words, rule);
      verdicts.push(changesSomething(ws, applied));
      if (verdicts.length < rules.length) words = forms(applied);
    }
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
  }
  return verdicts;
}

function changesSomething({ labels }: NamedWorkspace, fst: Fst): boolean {
  const live = coaccessible(fst);
  return fst.label.some(
    (label, arc) =>
      live[fst.target[arc]] && (labels.analysis(label) !== labels.surface(label) || labels.cost(label) !== FREE),
  );
}
