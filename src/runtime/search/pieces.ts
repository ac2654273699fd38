// What a move writes. Equal pieces are kept once, so the few that a language uses stay in the processor's cache.

import { IntVector } from "../../fst/int-vector.js";
import { WEIGHT_UNIT } from "../../fst/labels.js";
import { SequenceTable } from "../../fst/sequence-table.js";
import { ByteBuffer } from "../byte-buffer.js";
import { writtenForm } from "../flags.js";
import { mayNeedEscape, measure, type ResultSet } from "../result-set.js";
import { OTHER } from "../symbols.js";
import type { View } from "../view.js";
import * as arena from "./arena.js";
import type { InputReader } from "./input-reader.js";
import { MAX_OUTPUT_BYTES } from "./limits.js";

const { cells, data: source } = arena;

/**
 * A piece's fields in the arena: its length in bytes and in characters, its part in a result's hash, its weight as a
 * whole number and the units left over, its run, and its text. Its length is −1 if it repeats a character of the input.
 */
const BYTES = 0;
const CHARACTERS = 1;
const HASH = 2;
const HASH_SHIFT = 3;
const WEIGHT = 4;
const WEIGHT_REST = 5;
/** Twice its run, plus one if a writer may have to escape it. */
const RUN = 6;
const TEXT = 7;
const MAX_LABELS = 1 << 22;

/** Lays out the outputs of runs of labels so that a path is spelt eight bytes at a time. */
export class Pieces {
  private readonly runs = new SequenceTable();
  /** By run; 0 until it has been laid out. */
  private readonly places = new IntVector();
  private readonly scratch = new ByteBuffer();

  constructor(private readonly view: View) {}

  get isFull(): boolean {
    return this.runs.items.length > MAX_LABELS;
  }

  intern(labels: Int32Array, length: number): number {
    const run = this.runs.intern(labels, 0, length);
    if (run === this.places.length) this.places.push(0);
    return (this.places.data[run] ||= this.layOut(run));
  }

  /** Adds the result of a path, which has a piece for each input symbol and one for the end. False if it is too long. */
  spell(results: ResultSet, path: Int32Array, reader: InputReader): boolean {
    const { text } = results;
    let { data } = text;
    let room = text.bytes.length - 8;
    const start = text.length;
    let at = start;
    let weight = 0;
    let units = 0;
    let characters = 0;
    let hash = 0;
    let runs = 0;
    for (let i = 0; i <= reader.length; i++) {
      const piece = path[i];
      const end = at + cells[piece + BYTES];
      if (end < at) {
        text.length = start;
        return this.spellSlowly(results, path, reader);
      }
      if (end > room) {
        if (end > MAX_OUTPUT_BYTES) return false;
        text.length = at;
        room = text.reserve(end - at + 8).length - 8;
        data = text.data;
      }
      // Eight bytes of UTF-8 are never a NaN, so they pass through a double unchanged.
      let from = 4 * (piece + TEXT);
      do data.setFloat64(at, source.getFloat64(from, true), true);
      while (((from += 8), (at += 8) < end));
      at = end;
      weight += cells[piece + WEIGHT];
      units += cells[piece + WEIGHT_REST];
      runs |= cells[piece + RUN];
      characters += cells[piece + CHARACTERS];
      hash = (Math.imul(hash, cells[piece + HASH_SHIFT]) + cells[piece + HASH]) | 0;
    }
    text.length = at;
    if (runs & 1) results.isPlain = false;
    results.add(weight * WEIGHT_UNIT + units, characters, hash);
    return at <= MAX_OUTPUT_BYTES;
  }

  private layOut(run: number): number {
    const { scratch, view } = this;
    let [units, repeats] = [0, false];
    scratch.length = 0;
    for (const label of this.runs.get(run)) {
      const name = view.symbols[view.output[label]];
      if (name === OTHER) repeats = true;
      else scratch.text(writtenForm(name));
      units += Math.round(view.weight[label] * WEIGHT_UNIT);
    }
    const { characters, hash, shift } = measure(scratch.bytes, 0, scratch.length);
    const piece = arena.allocate(TEXT + 2 * Math.max(1, Math.ceil(scratch.length / 8)));
    cells[piece + BYTES] = repeats ? -1 : scratch.length;
    cells[piece + CHARACTERS] = characters;
    cells[piece + HASH] = hash;
    cells[piece + HASH_SHIFT] = shift;
    cells[piece + RUN] = 2 * run + Number(scratch.bytes.subarray(0, scratch.length).some(mayNeedEscape));
    cells[piece + WEIGHT] = Math.trunc(units / WEIGHT_UNIT);
    cells[piece + WEIGHT_REST] = units % WEIGHT_UNIT;
    for (let i = 0; i < scratch.length; i++) source.setUint8(4 * (piece + TEXT) + i, scratch.bytes[i]);
    return piece;
  }

  private spellSlowly(results: ResultSet, path: Int32Array, reader: InputReader): boolean {
    const { symbols, input, output } = this.view;
    const { items, starts } = this.runs;
    let [text, units] = ["", 0];
    for (let position = 0; position <= reader.length; position++) {
      const run = cells[path[position] + RUN] >> 1;
      for (let i = starts.data[run]; i < starts.data[run + 1]; i++) {
        const label = items.data[i];
        const name = symbols[output[label]];
        const read = position + Math.sign(input[label]);
        text += name === OTHER ? String.fromCodePoint(reader.lastOther[read]) : writtenForm(name);
      }
      if (results.text.length + text.length > MAX_OUTPUT_BYTES) return false;
      units += cells[path[position] + WEIGHT] * WEIGHT_UNIT + cells[path[position] + WEIGHT_REST];
    }
    results.addText(text, units);
    return results.text.length <= MAX_OUTPUT_BYTES;
  }
}
