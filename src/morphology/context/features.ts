// What a word's neighbours say about its class: SMA++'s neighbouring forms, suffixes and tags, with the grammar's first
// readings standing in for the tags. Stored models depend on the numbers of the templates.

import { type Problem, SHARED } from "../../tagger/features.js";
import { mix, mix3 } from "../../tagger/hash.js";
import type { Choice } from "../../tagger/vocabulary.js";
import type { Word } from "./words.js";

const MAX_FEATURES = 24;
/** How far to look for a later verb of the sentence. */
const REACH = 12;

/** Makes problems. They share one buffer, so each is valid until the next is made. */
export class ContextFeatures {
  private buffer = new Int32Array(256 * MAX_FEATURES);
  private length = 0;

  /** `edge` is a full stop, which stands beyond both ends of the text. */
  constructor(private readonly edge: Word) {}

  /**
   * The problem of the words at some places of a line. `choices`, one for each place, replace their own candidates. A
   * blind problem has no feature that tells the word itself.
   */
  problem(
    words: readonly Word[],
    places: readonly number[],
    choices: readonly Choice[] = places.map((at) => words[at]),
    isBlind: boolean = false,
  ): Problem {
    if (this.buffer.length < places.length * MAX_FEATURES)
      this.buffer = new Int32Array(2 * places.length * MAX_FEATURES);
    this.length = 0;
    const starts = [0];
    for (let n = 0; n < places.length; n++) {
      if (choices[n].candidates.length > 1) this.addNeighbours(words, places[n], isBlind);
      starts.push(this.length);
    }
    return { choices, features: this.buffer, starts, forms: places.map(() => 0) };
  }

  private add(template: number, value: number): void {
    this.buffer[this.length++] = mix(template, value) | SHARED;
  }

  private addNeighbours(words: readonly Word[], i: number, isBlind: boolean): void {
    const { edge } = this;
    const before = i > 0 ? words[i - 1] : edge;
    const earlier = i > 1 ? words[i - 2] : edge;
    const next = words[i + 1] ?? edge;
    const later = next.endsSentence ? edge : (words[i + 2] ?? edge);
    let verb = i + 1;
    while (verb < words.length && verb <= i + REACH && !words[verb].isVerb && !words[verb].endsSentence) verb++;

    this.add(1, next.form);
    this.add(2, next.lemma);
    this.add(3, next.suffix);
    this.add(4, next.usual);
    this.add(5, mix(next.listed, later.listed));
    this.add(6, before.form);
    this.add(7, before.usual);
    this.add(8, mix(before.listed, earlier.listed));
    this.add(9, mix3(+before.mayBeName, +next.mayBeName, next.listed));
    this.add(10, mix(+(words[verb]?.isVerb ?? false), Math.min(3, verb - i)));
    if (isBlind) return;
    const own = words[i];
    this.add(11, mix(own.form, next.start));
    this.add(12, mix(own.form, before.usual));
    this.add(13, mix(own.usual, next.start));
    this.add(14, mix(own.usual, +next.endsSentence));
    this.add(15, mix3(own.listed, before.listed, +before.mayBeName));
    this.add(16, mix3(own.listed, next.listed, +next.mayBeName));
  }
}
