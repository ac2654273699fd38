import type { Place } from "../../errors.js";

/** The right side of a rule. */
export type Pattern =
  | { kind: "category"; name: string; place: Place }
  | { kind: "text"; text: string; place: Place }
  | { kind: "sequence"; items: Pattern[] }
  | { kind: "choice"; alternatives: Alternative[] }
  | { kind: "repeat"; operator: "?" | "*" | "+"; item: Pattern; place: Place };

export interface Alternative {
  pattern: Pattern;
  /** How many uses the prior grants it. */
  pseudoCount?: number;
}

export interface AdaptorRule {
  name: string;
  adapted: boolean;
  alternatives: Alternative[];
  place: Place;
}

export interface Prior {
  name: string;
  /** A Pitman-Yor parameter that is given is fixed; the others are sampled. */
  discount?: number;
  concentration?: number;
  /** The pseudo-count of each choice in the category's rules. */
  rules?: number;
  place: Place;
}

export interface Seed {
  name: string;
  /** A word list, of which `group` picks the rows; or a variable of the file around the template. */
  source: { file: string; group?: string } | { variable: string };
  pseudoCount?: number;
  place: Place;
}

/** An `@adaptor` block. Its first rule describes a word. */
export interface AdaptorTemplate {
  name: string;
  rules: AdaptorRule[];
  priors: Prior[];
  seeds: Seed[];
  boundaries: { name: string; place: Place }[];
  /** A factor for each morph when the trained model segments, trading precision for recall. */
  boundaryBias?: number;
  place: Place;
}
