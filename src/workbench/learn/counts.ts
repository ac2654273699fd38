// One round of expectation-maximisation over the words of a corpus. An entry's weight is −ln of its uses for each chance
// that it had, and its written weight is the prior. Plain EM drifts, as a false reading that wins a few words makes its
// own stems lighter, so doubtful words may add only so much to what unambiguous and labelled words show.

import { EVERY } from "../../compiler/read/learnt-weights.js";
import { chancesOf, type Option, type Parameters } from "./parameters.js";

export interface CountedWord {
  count: number;
  /** Their rows are those of `Parameters.ofAnalysis`. */
  readings: Option[];
  /** How many labels found each reading right. */
  votes?: number[];
}

/** The written weight counts for as much as this many uses. */
const PRIOR_USES = 3;
/** Doubtful uses count up to this many times the sure ones, or up to what the written weight expects. */
const DOUBT_RATIO = 3;
/** Labels outweigh the present weights as their number outweighs this. */
const UNLABELLED_VOTES = 0.5;
const WORD_START = "";

/** The change that the corpus asks for in each row that names an analysis. `total` counts unanalysed words too. */
export function estimateChanges(parameters: Parameters, words: CountedWord[], total: number): Map<number, number> {
  const { lowest } = parameters.weights;
  const rows = [...lowest].flatMap(([analysis, written]) =>
    analysis === "" ? [] : { row: parameters.row(EVERY, analysis), written },
  );
  const endings = parameters.rows.map(({ item }) => /<[^<>]+>$/.exec(item)?.[0] ?? "letter");
  const [sure, doubtful] = [new Float64Array(endings.length), new Float64Array(endings.length)];
  /** Each row's uses after each tag. */
  const follows: (Map<string, number> | undefined)[] = Array.from(endings, () => undefined);

  for (const { count, readings, votes } of words) {
    const chances = chancesOf(parameters, readings);
    const allVotes = (votes?.reduce((a, b) => a + b) ?? 0) + UNLABELLED_VOTES;
    readings.forEach((reading, i) => {
      const [labelled, unlabelled] = [(votes?.[i] ?? 0) / allVotes, (chances[i] * UNLABELLED_VOTES) / allVotes];
      reading.rows.forEach((row, at) => {
        sure[row] += count * labelled;
        (readings.every((other) => other.rows.includes(row)) ? sure : doubtful)[row] += count * unlabelled;
        if (labelled + unlabelled > 0.1)
          add(
            (follows[row] ??= new Map()),
            endings[reading.rows[at - 1]] ?? WORD_START,
            count * (labelled + unlabelled),
          );
      });
    });
  }

  const occasions = new Map([[WORD_START, total]]);
  endings.forEach((ending, row) => add(occasions, ending, sure[row] + doubtful[row]));
  const estimates = rows.flatMap(({ row, written }) => {
    // An affix that was never used may never have had its chance.
    if (!follows[row] && parameters.rows[row].item[0] === "<") return [];
    const before = [...(follows[row] ?? [[WORD_START, 0] as const])];
    const chances = before.reduce((sum, [ending]) => sum + occasions.get(ending)!, 0);
    const expected = Math.min(total, chances) * Math.exp(-written);
    const uses = sure[row] + Math.min(doubtful[row], Math.max(DOUBT_RATIO * sure[row], expected));
    const [slot] = before.reduce((a, b) => (b[1] > a[1] ? b : a));
    return { row, slot, uses, change: -Math.log((uses + PRIOR_USES) / (expected + PRIOR_USES)) };
  });

  // Nothing is paid for leaving a slot empty, so the entries of a slot move only against each other.
  const [slotUses, slotChanges] = [new Map<string, number>(), new Map<string, number>()];
  for (const { slot, uses, change } of estimates) {
    add(slotUses, slot, uses);
    add(slotChanges, slot, uses * change);
  }
  const meanOf = (slot: string): number =>
    slot === WORD_START ? 0 : slotChanges.get(slot)! / (slotUses.get(slot) || 1);
  return new Map(estimates.map(({ row, slot, change }) => [row, change - meanOf(slot)]));
}

function add(sums: Map<string, number>, key: string, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}
