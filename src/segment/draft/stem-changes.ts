// Finds stems whose last sounds alternate, as in kitap and kitab-. Short stems differ in their last sound by chance, so
// only pairs of long ones that take different endings are evidence. The two become one stem, and a rule.

import { groupBy } from "../sampler.js";
import type { Parts } from "./morphs.js";
import { type Example, exampleOf, firstLetter, type Sounds } from "./sounds.js";

export interface StemChange {
  from: string;
  to: string;
  /** The stems that do it, in sounds. All else here is spelt. */
  stems: Set<string>;
  /** The first letters of the affixes before which they do. */
  before: Set<string>;
  example: Example;
}

/** Two ways to end a stem, and what stands before both, longest first. */
interface Alternation {
  tails: [string, string];
  roots: string[];
}

const MAX_RULES = 6;
const MIN_ROOT = 2;
const MIN_PAIRS = 3;
const PAIRS_SHARE = 1 / 3000;
/** With about this many likely sounds in each place, roots of a certain length no longer meet by chance. */
const BRANCHING = 8;
/** How often the two shapes of a stem may have the same ending. */
const MAX_OVERLAP = 0.18;

/** Gives the words of a changed stem the stem's commoner shape. The `fixed` stems keep theirs. */
export function mergeStems(words: Parts[], sounds: Sounds, fixed: Set<string>): StemChange[] {
  const byStem = groupBy(words, ({ stem }) => stem);
  const telling = Math.ceil(Math.log(byStem.size) / Math.log(BRANCHING));
  const endingsOf = (stem: string): string[] => byStem.get(stem)!.map(({ suffixes }) => suffixes.join(""));
  const takeDifferentEndings = ({ tails, roots }: Alternation): boolean => {
    let [shared, possible] = [0, 0];
    for (const root of roots) {
      const [first, second] = tails.map((tail) => endingsOf(root + tail));
      shared += first.filter((ending) => second.includes(ending)).length;
      possible += Math.min(first.length, second.length);
    }
    return shared <= MAX_OVERLAP * possible;
  };
  const regular = alternationsOf([...byStem.keys()], sounds)
    .map((all) => ({ all, long: { ...all, roots: all.roots.filter((root) => root.length >= telling) } }))
    .filter(
      ({ long }) => long.roots.length >= Math.max(MIN_PAIRS, PAIRS_SHARE * byStem.size) && takeDifferentEndings(long),
    )
    .sort((a, b) => b.long.roots.length - a.long.roots.length);

  const taken = new Set<string>();
  return regular.slice(0, MAX_RULES).flatMap(({ all: { tails, roots }, long }) => {
    // The shape that stands alone is the stem's own; failing that, the commoner.
    const standing = (tail: string): number =>
      long.roots.flatMap((root) => endingsOf(root + tail)).reduce((sum, ending) => sum + (ending === "" ? 10 : 1), 0);
    const [from, to] = standing(tails[0]) >= standing(tails[1]) ? tails : tails.toReversed();
    const shortest = tails[1] === tails[0].repeat(2) ? MIN_ROOT : telling - 1;
    const [stems, before] = [new Set<string>(), new Set<string>()];
    let example: Example | undefined;
    for (const root of roots) {
      const [stem, variant] = [root + from, root + to];
      if (root.length < shortest || taken.has(stem) || taken.has(variant) || fixed.has(variant)) continue;
      if (!takeDifferentEndings({ tails, roots: [root] })) continue;
      for (const word of byStem.get(variant)!.filter(({ suffixes }) => suffixes.length > 0)) {
        example ??= exampleOf(sounds, stem, word.suffixes.join(""), variant + word.suffixes.join(""));
        before.add(firstLetter(sounds, word.suffixes[0]));
        [word.stem, word.surfaceStem] = [stem, variant];
        stems.add(stem);
        taken.add(stem).add(variant);
      }
    }
    return example ? { from: sounds.spell(from), to: sounds.spell(to), stems, before, example } : [];
  });
}

function alternationsOf(stems: string[], sounds: Sounds): Alternation[] {
  const cuts = stems.flatMap((stem) =>
    [stem.length - 1, stem.length - 2].flatMap((cut) => {
      const [root, tail] = [stem.slice(0, cut), stem.slice(cut)];
      // A rule matches letters, so the tail must be written apart from its root.
      return cut >= MIN_ROOT && sounds.spell(stem) === sounds.spell(root) + sounds.spell(tail) ? { root, tail } : [];
    }),
  );
  const differ = (x: string, y: string): boolean => y === x + x || (x < y && x[0] !== y[0] && x.at(-1) !== y.at(-1));
  const pairs = [...groupBy(cuts, ({ root }) => root)].flatMap(([root, group]) =>
    group.flatMap(({ tail: x }) => group.flatMap(({ tail: y }) => (differ(x, y) ? { root, x, y } : []))),
  );
  return Array.from(groupBy(pairs, ({ x, y }) => `${x} ${y}`).values(), (group) => ({
    tails: [group[0].x, group[0].y],
    roots: group.map(({ root }) => root).sort((a, b) => b.length - a.length),
  }));
}
