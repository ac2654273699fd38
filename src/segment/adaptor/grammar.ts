import type { AdaptorTemplate, Alternative, Pattern, Seed } from "../../dsl/adaptor/syntax.js";
import { InputError, type Place } from "../../errors.js";
import type { PitmanYor } from "../pitman-yor.js";
import { checkFiniteState } from "./finite-state.js";
import { type Category, type Expansion, type Grammar, references } from "./expansion.js";

export const MAX_ADAPTED = 30;
export const MAX_CATEGORIES = 200;
const ANY_UNIT = "Char";

/** A template with the words of its seed lists, in the order of its `seed` lines. */
export interface SeededTemplate {
  template: AdaptorTemplate;
  seedWords: string[][];
}

/** Resolves the names of a template, numbers its choices, and checks that it is finite-state. */
export function buildGrammar({ template, seedWords }: SeededTemplate): Grammar {
  const categories = declareCategories(template);
  const grammar: Grammar = {
    start: [...categories.values()][0],
    adapted: [],
    lexicons: [],
    choices: [],
    boundaryBias: template.boundaryBias ?? 1,
  };
  const find = ({ name, place }: { name: string; place: Place }): Category => {
    const category = categories.get(name);
    if (category) return category;
    throw new InputError(`no rule defines ${name}; write one, or put "${name}" in quotes if it is text`, place);
  };

  const rulePriors = new Map<Category, number>();
  for (const prior of template.priors) {
    const category = find(prior);
    if (prior.rules !== undefined) rulePriors.set(category, prior.rules);
    for (const parameter of ["discount", "concentration"] satisfies (keyof PitmanYor)[]) {
      if (prior[parameter] === undefined) continue;
      if (!category.adapted) throw new InputError(`${prior.name} has no ${parameter}: it is not adapted`, prior.place);
      category.fixed[parameter] = prior[parameter];
    }
  }

  for (const category of categories.values()) {
    const usual = rulePriors.get(category) ?? 1;
    const choiceOf = (options: { expansion: Expansion; pseudoCount?: number }[]): Expansion => {
      if (options.length === 1) return options[0].expansion;
      const choice = grammar.choices.push(options.map((option) => option.pseudoCount ?? usual)) - 1;
      return { kind: "choice", choice, options: options.map((option) => option.expansion) };
    };
    const lexiconOf = (words: string[]): Expansion => ({ kind: "lexicon", lexicon: grammar.lexicons.push(words) - 1 });
    const option = ({ pattern, pseudoCount }: Alternative) => ({ expansion: expand(pattern), pseudoCount });
    const expand = (pattern: Pattern): Expansion => {
      switch (pattern.kind) {
        case "category":
          if (pattern.name === ANY_UNIT && !categories.has(ANY_UNIT)) return { kind: "unit" };
          return { kind: "category", category: find(pattern), place: pattern.place };
        case "text":
          return pattern.text === "" ? { kind: "sequence", items: [] } : lexiconOf([pattern.text]);
        case "sequence":
          return { kind: "sequence", items: pattern.items.map(expand) };
        case "choice":
          return choiceOf(pattern.alternatives.map(option));
        case "repeat":
          return { ...pattern, item: expand(pattern.item), choice: grammar.choices.push([usual, usual]) - 1 };
      }
    };
    const seeded = (seed: Seed, i: number) =>
      seed.name === category.name ? [{ expansion: lexiconOf(seedWords[i]), pseudoCount: seed.pseudoCount }] : [];
    const rules = template.rules.filter((rule) => rule.name === category.name);
    category.body = choiceOf([
      ...rules.flatMap((rule) => rule.alternatives.map(option)),
      ...template.seeds.flatMap(seeded),
    ]);
  }

  grammar.adapted = checkFiniteState(grammar.start, [...categories.values()]).filter((category) => category.adapted);
  if (grammar.adapted.length > MAX_ADAPTED) {
    throw new InputError(`this template adapts more than the limit of ${MAX_ADAPTED} categories`, template.place);
  }
  const cutting = template.boundaries.length > 0 ? template.boundaries.map(find) : defaultBoundaries(grammar);
  for (const category of cutting) category.cuts = true;
  if (cutting.every((category) => category === grammar.start)) {
    throw new InputError('no category gives boundaries; adapt some, or name them after "boundaries"', template.place);
  }
  return grammar;
}

function declareCategories({ rules, seeds, place }: AdaptorTemplate): Map<string, Category> {
  if (rules.length === 0) throw new InputError("this template has no rules", place);
  const categories = new Map<string, Category>();
  for (const { name, place } of [...rules, ...seeds]) {
    if (categories.has(name)) continue;
    if (categories.size === MAX_CATEGORIES) {
      throw new InputError(`this template has more than the limit of ${MAX_CATEGORIES} categories`, place);
    }
    const adapted = rules.some((rule) => rule.name === name && rule.adapted);
    categories.set(name, { name, place, adapted, cuts: false, fixed: {}, body: { kind: "unit" } });
  }
  return categories;
}

/** Every adapted category, except those that merely spell another, as in `adapt Stem -> SubMorph+`. */
function defaultBoundaries({ start, adapted }: Grammar): Category[] {
  const spelling = adapted
    .filter((category) => category !== start && category.body.kind === "repeat")
    .flatMap((category) => references(category.body).map((reference) => reference.category))
    .filter((category) => references(category.body).length === 0);
  return adapted.filter((category) => !spelling.includes(category));
}
