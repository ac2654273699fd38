// Checks one trace against conditions, constraints and @else, as the compiler checks all words at once. A trace that
// fails goes on with an obstacle among its events, which says why.
import type { Plan, Presence } from "../../compiler/plan/plan.js";
import { foundAhead, isMet, lookAhead, lookBack, OPEN, WAITING } from "../../compiler/rules/sights.js";
import { type Span, textOf } from "../../dsl/diagnostics.js";
import { classMark, type Condition, conditionMark, conditionText, isBoundary } from "../../dsl/marks.js";
import { isMark, oppositeOf, showSymbols } from "../../dsl/marks.js";
import type { Tape, Tapes } from "./tape.js";
import { obstructed, type Trace } from "./trace.js";

/** Which conditions to settle: those of one kind that can be, or all, because the word is whole. */
export type Settling = "after" | "before" | "whole";

export class Judge {
  /** The @else that put each of these conditions on a fallback, and the form that it prefers. */
  private readonly yields = new Map<string, { span: Span; preferred: string }>();

  /** Unless it `explains`, obstacles are only counted. */
  constructor(
    private readonly tapes: Tapes,
    private readonly explains: boolean,
  ) {}

  settled(trace: Trace, which: Settling): Trace {
    const { tape } = trace;
    let [settled, kept, copied] = [trace, "", 0];
    for (let at = 0; at < tape.length; at++) {
      const condition = this.tapes.conditionAt(tape, at);
      if (!condition || which === (condition.ahead ? "after" : "before")) continue;
      const found = this.look(condition, tape, at);
      if (found === OPEN && which !== "whole") continue;
      [kept, copied] = [kept + tape.slice(copied, at), at + 1];
      if (!isMet(condition, found))
        settled = this.explains ? this.unmet(settled, condition, at) : { ...trace, obstacles: 1 };
    }
    return copied === 0 ? trace : { ...settled, tape: kept + tape.slice(copied) };
  }

  constrained(trace: Trace, plan: Plan & { op: "constraint" }, analysis: Tape): Trace {
    const holds = ({ names, negated }: Presence): boolean =>
      negated !== names.some((n) => this.tapes.has(analysis, `<${n}>`) || this.tapes.has(trace.tape, classMark(n)));
    if (!holds(plan.premise) || holds(plan.conclusion)) return trace;
    const rule = textOf(plan.span).replace(/\s*\\?\n\s*/g, " ");
    return obstructed(trace, plan.span, `${this.tapes.text(analysis)} does not meet ${rule}`);
  }

  /** A fallback of @else, given a preferred trace of the same analysis: it stands wherever a condition of that fails. */
  yielding(trace: Trace, rival: Trace, span: Span): Trace[] {
    const { tapes } = this;
    const preferred = tapes.text(rival.tape);
    const open = [...Array(rival.tape.length).keys()].flatMap((at) => tapes.conditionAt(rival.tape, at) ?? []);
    if (open.length === 0) return [obstructed(trace, span, `@else prefers ${preferred} for this analysis`)];
    return open.map((condition) => {
      const mark = conditionMark(oppositeOf(condition));
      this.yields.set(mark, { span, preferred });
      const unless = tapes.fromSymbols([mark]);
      return { ...trace, tape: condition.ahead ? trace.tape + unless : unless + trace.tape };
    });
  }

  private look(condition: Condition, tape: Tape, at: number): number {
    let state = condition.ahead ? WAITING : OPEN;
    const [from, to, step] = condition.ahead ? [at + 1, tape.length, lookAhead] : [0, at, lookBack];
    for (let i = from; i < to; i++) state = step(condition, state, this.tapes.sightAt(tape, i));
    return condition.ahead ? foundAhead(state) : state;
  }

  private unmet(trace: Trace, condition: Condition, at: number): Trace {
    const { tapes } = this;
    const { tape } = trace;
    const mark = conditionMark(condition);
    const entry = trace.events.findLast((event) => event.kind === "morph" && tapes.has(event.form, mark));
    if (entry?.kind !== "morph") {
      const { span, preferred } = this.yields.get(mark) ?? {};
      return span ? obstructed(trace, span, `@else prefers ${preferred} here`) : { ...trace, obstacles: Infinity };
    }
    const rule = `${condition.negated ? "never comes" : "comes only"} ${conditionText({ ...condition, negated: false })}`;
    const neighbour = showSymbols(this.neighbourOf(condition, tape, at)) || "nothing";
    const far = { ...condition, far: true };
    const hint = isMet(far, this.look(far, tape, at)) ? `; write ${conditionText(far)} to look across affixes` : "";
    const subject = `${tapes.text(entry.analysis)} = ${tapes.text(entry.form) || "<>"}`;
    const message = `${subject} ${rule}, and here it ${condition.ahead ? "precedes" : "follows"} ${neighbour}${hint}`;
    return obstructed(trace, entry.span, message);
  }

  /** The morpheme that a condition looks at or, if it is far, all that side of the word. */
  private neighbourOf({ ahead, far }: Condition, tape: Tape, at: number): string[] {
    const symbols = this.tapes.shown(ahead ? tape.slice(at) : tape.slice(0, at));
    const outwards = ahead ? symbols : symbols.toReversed();
    const first = outwards.findIndex((symbol) => !isMark(symbol));
    const end = far ? -1 : outwards.findIndex((symbol, i) => i > first && isBoundary(symbol));
    const near = outwards.slice(ahead && isBoundary(outwards[0] ?? "") ? 1 : 0, end < 0 ? undefined : end);
    return ahead ? near : near.reverse();
  }
}
