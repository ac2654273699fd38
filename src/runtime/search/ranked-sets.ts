// Lookahead sets in the arena, as pairs of 32 bits and the count of the bits before them. A symbol's rank in a state's
// set is then a few instructions, and is its slot in that state's directory: no search, and no slot is wasted.

import * as arena from "./arena.js";

const { cells } = arena;

export function addSet(words: Int32Array): number {
  const set = arena.allocate(2 * words.length);
  for (let word = 0, count = 0; word < words.length; count += countBits(words[word++])) {
    cells[set + 2 * word] = words[word];
    cells[set + 2 * word + 1] = count;
  }
  return set;
}

export function sizeOf(set: number, width: number): number {
  return cells[set + 2 * width - 1] + countBits(cells[set + 2 * width - 2]);
}

/** Where a bit's pair lies within a set. */
export const wordOf = (bit: number): number => 2 * (bit >> 5);

/** 1 or 0. */
export const holds = (set: number, bit: number): number => (cells[set + wordOf(bit)] >>> bit) & 1;

/** The rank of a bit, given the place of its pair and a mask of the bits below it there. */
export const rankIn = (pair: number, below: number): number => cells[(pair + 1) | 0] + countBits(cells[pair] & below);

const countBits = (word: number): number => {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
};
