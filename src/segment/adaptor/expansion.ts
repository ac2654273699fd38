import type { Place } from "../../errors.js";
import type { PitmanYor } from "../pitman-yor.js";

/** What a category expands to. `choice` numbers a distribution; a repeat's two outcomes are to go on and to stop. */
export type Expansion =
  | { kind: "unit" }
  | { kind: "lexicon"; lexicon: number }
  | { kind: "category"; category: Category; place: Place }
  | { kind: "sequence"; items: Expansion[] }
  | { kind: "choice"; choice: number; options: Expansion[] }
  | { kind: "repeat"; choice: number; operator: "?" | "*" | "+"; item: Expansion; place: Place };

export interface Category {
  name: string;
  place: Place;
  adapted: boolean;
  /** Whether its edges are boundaries. */
  cuts: boolean;
  fixed: Partial<PitmanYor>;
  body: Expansion;
  /** The categories that contain each other, this one among them, and the edge at which they do. */
  recursion?: { members: Category[]; edge: "left" | "right" };
}

export interface Grammar {
  start: Category;
  /** Each comes before those that it contains. */
  adapted: Category[];
  /** Closed lists of equally likely strings: seeds, and text in rules. */
  lexicons: string[][];
  /** The Dirichlet prior of each choice. */
  choices: number[][];
  boundaryBias: number;
}

export interface Reference {
  category: Category;
  place: Place;
  /** Whether anything in the rule can come before it, and after it. */
  preceded: boolean;
  followed: boolean;
}

export function references(expansion: Expansion, preceded: boolean = false, followed: boolean = false): Reference[] {
  switch (expansion.kind) {
    case "category":
      return [{ category: expansion.category, place: expansion.place, preceded, followed }];
    case "sequence":
      return expansion.items.flatMap((item, i, all) =>
        references(item, preceded || i > 0, followed || i < all.length - 1),
      );
    case "choice":
      return expansion.options.flatMap((option) => references(option, preceded, followed));
    case "repeat": {
      const loops = expansion.operator !== "?";
      return references(expansion.item, preceded || loops, followed || loops);
    }
    default:
      return [];
  }
}
