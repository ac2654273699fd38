// Conditions that are at odds with where their lexicon stands in a word. The plan shows which lexicons can meet.
import { isLetter, isTag } from "../../dsl/marks.js";
import type { Entry } from "../../dsl/mlfst/syntax.js";
import type { Plan } from "../plan/plan.js";
import { stepsUnder } from "../plan/stages.js";

/** The entries that demand a class before them, in lexicons that only ever begin a word and have more after them. */
export function strandedPrefixes(result: Plan): Entry[] {
  const followed: Plan[] = [];
  const preceded: Plan[] = [];
  const initial = stepsUnder([result], ({ op, inputs }) => {
    if (op === "concat") followed.push(inputs[0]);
    const count = op === "concat" ? 1 : op === "star" || op === "plus" || op === "agree" ? 0 : inputs.length;
    preceded.push(...inputs.slice(count));
    return inputs.slice(0, count);
  });
  const [prefixes, others] = [followed, preceded].map((roots) => new Set(stepsUnder(roots)));
  return initial.flatMap((step) => {
    const entries = step.op === "words" && prefixes.has(step) && !others.has(step) ? step.entries : [];
    return entries.find(({ conditions }) => conditions.some(({ ahead, negated }) => !ahead && !negated)) ?? [];
  });
}

/**
 * The entries that are chosen by whether a stem has some class, behind affixes of which only the zero ones let it show.
 * That works in the singular, say, and so passes unnoticed.
 */
export function hiddenClasses(steps: Plan[]): { entry: Entry; name: string; affix: Entry }[] {
  const isOvert = ({ forms }: Entry): boolean => !!forms?.some((form) => form.some(isLetter));
  const isStem = ({ analysis }: Entry): boolean => !analysis.every(isTag);
  const ofStems = new Set(steps.flatMap(entriesOf).flatMap((entry) => (isStem(entry) ? entry.classes : [])));
  for (const entry of steps.flatMap(entriesOf))
    for (const name of isStem(entry) ? [] : entry.classes) ofStems.delete(name);
  return steps.flatMap(({ op, inputs, conditional }) =>
    (op === "concat" && conditional ? inputs.slice(1) : []).flatMap((next, i) => {
      const between = lexiconsAt(inputs[i], -1).filter((entries) => !entries.some(isStem) && !entries.every(isOvert));
      const affix = between.flat().find((entry) => isOvert(entry) && entry.classes.length === 0);
      const choices = affix ? lexiconsAt(next, 0).flatMap(choicesByClass) : [];
      return choices.flatMap((choice) => (ofStems.has(choice.name) ? { ...choice, affix: affix! } : []));
    }),
  );
}

const entriesOf = (step: Plan): Entry[] => (step.op === "words" ? step.entries : []);

/** The entries of each lexicon at one end of a step. The boundary before a slot is passed over. */
function lexiconsAt(plan: Plan, end: 0 | -1): Entry[][] {
  const ends = stepsUnder([plan], ({ op, inputs }) =>
    op === "concat"
      ? [inputs.filter((input) => input.op !== "chain").at(end) ?? []].flat()
      : op === "compose"
        ? []
        : inputs,
  );
  return ends.map(entriesOf).filter((entries) => entries.length > 0);
}

/** The first entry whose one condition is `after !x`, and that has a twin with `after x`. */
function choicesByClass(entries: Entry[]): { entry: Entry; name: string }[] {
  const asked = (negated: boolean): { entry: Entry; name: string }[] =>
    entries.flatMap((entry) =>
      (entry.conditions.length === 1 ? entry.conditions : []).flatMap((one) =>
        one.negated === negated && !one.ahead && !one.far ? { entry, name: one.names.join("|") } : [],
      ),
    );
  const twins = new Set(asked(false).map(({ entry, name }) => `${entry.analysis} ${name}`));
  return asked(true)
    .filter(({ entry, name }) => twins.has(`${entry.analysis} ${name}`))
    .slice(0, 1);
}
