import { InputError } from "../../errors.js";
import { AnalysisPattern, readRules } from "../analysis-patterns.js";
import type { Language } from "../language.js";

const RESOURCE = "word-pairs.tsv";

/** What the rules can tell of a word: which of them it fits as the left word, and which as the right, in order. */
export interface Category {
  asLeft: number[];
  asRight: Set<number>;
}

/** Which categories of word may be written as one, and at what cost. The first rule that fits a pair decides. */
export class WordPairs {
  private readonly rules: { left: AnalysisPattern; right: AnalysisPattern; cost: number }[];
  private readonly categories = new Map<string, Category>();

  constructor(language: Language) {
    this.rules = readRules(language, RESOURCE, ["left", "right", "cost"]).map(
      ({ cells: [left, right, cost], place }) => {
        if (cost !== "never" && !Number.isFinite(Number(cost)))
          throw new InputError(`the cost "${cost}" must be a number, or the word never`, place);
        return {
          left: new AnalysisPattern(left, place),
          right: new AnalysisPattern(right, place),
          cost: cost === "never" ? Infinity : Number(cost),
        };
      },
    );
  }

  /** Analyses that no rule tells apart get the same object. */
  categoryOf(analysis: string): Category {
    const fitting = (fits: (rule: (typeof this.rules)[number]) => boolean): number[] =>
      this.rules.flatMap((rule, i) => (fits(rule) ? i : []));
    const asLeft = fitting(({ left }) => left.ends(analysis));
    const asRight = fitting(({ right }) => right.begins(analysis));
    const key = `${asLeft} ${asRight}`;
    if (!this.categories.has(key)) this.categories.set(key, { asLeft, asRight: new Set(asRight) });
    return this.categories.get(key)!;
  }

  cost(left: Category, right: Category): number {
    for (const rule of left.asLeft) if (right.asRight.has(rule)) return this.rules[rule].cost;
    return 0;
  }
}
