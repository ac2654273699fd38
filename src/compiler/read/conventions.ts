// What holds for a whole grammar, in whichever file it is said: its @letters, and whether "before" is a keyword or the
// name of a class. Either may come to light only after some files have been read, and then they are read again.
import type { Span } from "../../dsl/diagnostics.js";
import { type Conventions, conventionsOf, LateLetters } from "../../dsl/mlfst/conventions.js";
import { hintAtOurNotation } from "../../dsl/mlfst/foreign-notation.js";
import { Letters } from "../../dsl/mlfst/letters.js";
import { type ClassUse, classUseOf, looseEndsOf } from "../lint/classes.js";
import type { Plan } from "../plan/plan.js";
import { coreOf, stepsUnder } from "../plan/stages.js";
import { lookingAhead } from "../rules/conditions.js";
import { longestLetters, type Spelling, spelling } from "../rules/digraphs.js";
import type { Session } from "./session.js";

interface Reading {
  session: Session;
  result?: Plan;
}

/**
 * Reads a grammar under the conventions that it turns out to have. "before" is a class if the grammar makes at least as
 * much sense that way: with no more errors, and no more classes that are never tested or never given.
 */
export function underItsConventions<T extends Reading>(read: (conventions: Conventions) => T): T {
  const letters = new Letters();
  const readAs = (beforeIsClass: boolean): T => {
    for (;;) {
      try {
        return read(conventionsOf(letters, beforeIsClass));
      } catch (error) {
        if (!(error instanceof LateLetters)) throw error;
      }
    }
  };
  const asKeyword = readAs(false);
  const reading = (asKeyword.session.conventions.looksAhead && asClass(asKeyword, () => readAs(true))) || asKeyword;
  hintAtOurNotation(reading.session.reporter.diagnostics);
  return { ...reading, result: reading.result && inCharacters(reading.session, reading.result) };
}

/** The other reading, if it is the better one. */
function asClass<T extends Reading>(asKeyword: T, read: () => T): T | undefined {
  const { use, doubts } = doubtsOf(asKeyword);
  const isNamed = use.inEntries.has("before") || use.inTables.has("before") || use.tested.has("before");
  if (doubts === 0 && !isNamed) return undefined;
  const other = read();
  const { reporter, conventions } = other.session;
  // A condition that no class could be mistaken for, such as `before !c1`, shows that the author knows the keyword.
  if (reporter.failed || (conventions.looksAhead && !isNamed)) return undefined;
  const found = doubtsOf(other);
  const idleInTables = ({ inTables, tested }: ClassUse): number =>
    [...inTables.keys()].filter((name) => !tested.has(name)).length;
  const ignored = conventions.ignoredColumn;
  if (found.doubts + idleInTables(found.use) + (ignored ? 1 : 0) > doubts + idleInTables(use)) return undefined;
  if (ignored) reporter.warn(ignored, 'the column "before" is ignored', "its cells must name classes that can follow");
  const place = found.use.inEntries.get("before");
  if (place && !found.use.tested.has("before")) {
    const hint = "a condition can be written before <c1>, and needs a morpheme of that class to follow";
    reporter.warn(place, '"before" is read as a class in this grammar', hint);
  }
  return other;
}

function doubtsOf({ session, result }: Reading): { use: ClassUse; doubts: number } {
  const plans = [result, ...session.definitions.map(({ plan }) => plan)].filter((plan) => plan !== undefined);
  const steps = stepsUnder(plans);
  const use = classUseOf(session.ws, steps);
  return { use, doubts: session.reporter.failed ? Infinity : looseEndsOf(session.ws, steps, use) };
}

/** A step that joins parts of words, with each `before` settled that now has its next morpheme. */
export function lookedAhead({ conventions, planner }: Session, plan: Plan): Plan {
  return conventions.looksAhead && plan.conditional ? planner.custom(lookingAhead, null, [plan], plan.span) : plan;
}

/** The step that turns the grammar's digraphs into characters or back. There is none if it has no digraphs. */
export function spellingSteps({ conventions, planner, ws }: Session, way: Spelling["way"], span: Span): Plan[] {
  const digraphs = [...conventions.letters.all].filter((letter) => conventions.letters.isDigraph(letter)).sort();
  for (const symbol of digraphs.flatMap((digraph) => [digraph, ...digraph])) ws.symbols.intern(symbol);
  return digraphs.length === 0 ? [] : [planner.custom(spelling, { digraphs, way }, [], span)];
}

/** A repetition of one class, with each of its digraphs read as one letter. Any other is left as it is. */
export function repeatedLetters({ conventions, planner, ws }: Session, repetition: Plan): Plan {
  const letters = coreOf(repetition.inputs[0]);
  const members = letters.op === "chain" && letters.steps.length === 1 ? letters.steps[0] : [];
  const names = members.map((label) => ws.symbols.names[ws.labels.analysis(label)]);
  const digraphs = names.filter((name) => conventions.letters.isDigraph(name));
  return digraphs.length > 0 ? planner.custom(longestLetters, { digraphs }, [repetition], repetition.span) : repetition;
}

function inCharacters(session: Session, result: Plan): Plan {
  const cut = spellingSteps(session, result.isRule ? "cut longest" : "cut", result.span);
  return session.planner.list(
    "compose",
    [...cut, result, ...spellingSteps(session, "spell", result.span)],
    result.span,
  );
}
