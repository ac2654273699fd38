// A rule with `where` stands for one rule for each assignment of its variables.
import { fail } from "../../../dsl/diagnostics.js";
import type { Pair, Rule, VariableGroup } from "../../../dsl/twolc/syntax.js";

export const MAX_SUBRULES = 20_000;

export type Assignment = ReadonlyMap<string, string>;

export interface Subrule {
  rule: Rule;
  assignment: Assignment;
}

export function assigned(pair: Pair, assignment: Assignment): Pair {
  const [lexical, surface] = [pair.lexical, pair.surface].map((name) => assignment.get(name) ?? name);
  return { ...pair, lexical, surface };
}

/** `membersOf` gives the members of a set, and any other name by itself. */
export function subrulesOf(rule: Rule, membersOf: (name: string) => string[], room: number): Subrule[] {
  const within = (count: number): void => {
    if (count > room) fail(rule.span, `with their variables, the rules are more than the limit of ${MAX_SUBRULES}`);
  };
  within(1);
  let assignments: [string, string][][] = [[]];
  for (const group of rule.where) {
    const values = group.variables.map((variable) => variable.values.flatMap(({ name }) => membersOf(name)));
    const choices = choicesOf(group, values, within);
    within(assignments.length * choices.length);
    assignments = assignments.flatMap((earlier) =>
      choices.map((places) => [
        ...earlier,
        ...places.map((place, i): [string, string] => [group.variables[i].name, values[i][place]]),
      ]),
    );
  }
  return assignments.map((entries) => ({ rule, assignment: new Map(entries) }));
}

/** Each choice gives a place in each variable's list: the same ones, all different ones, or any. */
function choicesOf(
  { variables, matching }: VariableGroup,
  values: string[][],
  within: (count: number) => void,
): number[][] {
  variables.forEach(({ name, span }, i) => {
    if (values[i].length === 0) fail(span, `${name} has no values`);
    if (matching === "matched" && values[i].length !== values[0].length) {
      const counts = `${name} has ${values[i].length} and ${variables[0].name} has ${values[0].length}`;
      fail(span, `matched variables need the same number of values, but ${counts}`);
    }
  });
  if (matching === "matched") return values[0].map((_, place) => values.map(() => place));
  let choices: number[][] = [[]];
  for (const list of values) {
    within(choices.length * (matching === "mixed" ? list.length - choices[0]?.length : list.length));
    choices = choices.flatMap((places) =>
      [...list.keys()].filter((place) => matching === "freely" || !places.includes(place)).map((p) => [...places, p]),
    );
  }
  return choices;
}
