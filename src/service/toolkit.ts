import { EntityFinder } from "../morphology/names/entities.js";
import { OPEN } from "../morphology/guess/guess.js";
import type { Language } from "../morphology/language.js";
import { Numbers } from "../morphology/numbers/numbers.js";
import { MODEL_RESOURCE } from "../morphology/guess/segment.js";
import { Speller } from "../morphology/spell/spell.js";
import { Splitter } from "../morphology/split/split.js";

export const FEATURES = ["analyze", "generate", "split", "segment", "spell", "number", "entities"] as const;
export type Feature = (typeof FEATURES)[number];

/** A language with the tools that are built on it, each made when first needed. */
export class Toolkit {
  private readonly made: { speller?: Speller; splitter?: Splitter; numbers?: Numbers; finder?: EntityFinder } = {};

  constructor(readonly language: Language) {}

  /** What the language has the transducers and models for. */
  get features(): Feature[] {
    const { language } = this;
    const has: Partial<Record<Feature, boolean>> = {
      split: language.hasTransducer("sandhi"),
      segment: language.hasResource(MODEL_RESOURCE),
      spell: language.hasTransducer("errors"),
      number: language.hasTransducer("numbers"),
    };
    return FEATURES.filter((feature) => has[feature] ?? true);
  }

  get canGuess(): boolean {
    return this.language.hasTransducer(OPEN);
  }

  get speller(): Speller {
    return (this.made.speller ??= new Speller(this.language));
  }

  get splitter(): Splitter {
    return (this.made.splitter ??= new Splitter(this.language));
  }

  get numbers(): Numbers {
    return (this.made.numbers ??= new Numbers(this.language));
  }

  get entityFinder(): EntityFinder {
    return (this.made.finder ??= new EntityFinder(this.language));
  }
}
