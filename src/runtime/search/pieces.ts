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
 * whole number and the units left over, its run, and its text. The lowest bits of its length in bytes are flags.
 */
const BYTES = 0;
const CHARACTERS = 1;
const HASH = 2;
const HASH_SHIFT = 3;
const WEIGHT = 4;
const WEIGHT_REST = 5;
const RUN = 6;
const TEXT = 7;
const FLAG_BITS = 3;
const MAY_NEED_ESCAPE = 1;
const HAS_WEIGHT = 2;
/** It repeats a character of the input. */
const REPEATS = 4;
/** So many bytes are copied of any piece, which is quicker than a branch that cannot be predicted. */
const STRIDE = 16;
const MAX_LABELS = 1 << 22;

/** Lays out the outputs of runs of labels so that a path is spelt sixteen bytes at a time. */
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
    const last = reader.length;
    let { data } = text;
    let room = text.bytes.length - STRIDE;
    const start = text.length;
    let at = start;
    let characters = 0;
    let hash = 0;
    let flags = 0;
    for (let i = 0; i <= last; i++) {
      const piece = path[i];
      const size = cells[piece + BYTES];
      const end = (at + (size >> FLAG_BITS)) | 0;
      if (end > room) {
        if (end > MAX_OUTPUT_BYTES) return false;
        text.length = at;
        room = text.reserve(end - at + STRIDE).length - STRIDE;
        data = text.data;
      }
      // Eight bytes of UTF-8 are never a NaN, so they pass through a double unchanged.
      let from = (piece + TEXT) << 2;
      do {
        data.setFloat64(at, source.getFloat64(from, true), true);
        data.setFloat64((at + 8) | 0, source.getFloat64((from + 8) | 0, true), true);
        from = (from + STRIDE) | 0;
      } while ((at = (at + STRIDE) | 0) < end);
      at = end;
      flags |= size;
      characters = (characters + cells[piece + CHARACTERS]) | 0;
      hash = (Math.imul(hash, cells[piece + HASH_SHIFT]) + cells[piece + HASH]) | 0;
    }
    text.length = flags & REPEATS ? start : at;
    if (flags & REPEATS) return this.spellSlowly(results, path, reader);
    if (flags & MAY_NEED_ESCAPE) results.isPlain = false;
    results.add(flags & HAS_WEIGHT ? weightOf(path, last) : 0, characters, hash);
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
    const piece = arena.allocate(TEXT + (STRIDE / 4) * Math.max(1, Math.ceil(scratch.length / STRIDE)));
    const mayEscape = scratch.bytes.subarray(0, scratch.length).some(mayNeedEscape);
    const flags = (mayEscape ? MAY_NEED_ESCAPE : 0) | (units !== 0 ? HAS_WEIGHT : 0) | (repeats ? REPEATS : 0);
    cells[piece + BYTES] = (scratch.length << FLAG_BITS) | flags;
    cells[piece + CHARACTERS] = characters;
    cells[piece + HASH] = hash;
    cells[piece + HASH_SHIFT] = shift;
    cells[piece + RUN] = run;
    cells[piece + WEIGHT] = Math.trunc(units / WEIGHT_UNIT);
    cells[piece + WEIGHT_REST] = units % WEIGHT_UNIT;
    for (let i = 0; i < scratch.length; i++) source.setUint8(4 * (piece + TEXT) + i, scratch.bytes[i]);
    return piece;
  }

  private spellSlowly(results: ResultSet, path: Int32Array, reader: InputReader): boolean {
    const { symbols, input, output } = this.view;
    const { items, starts } = this.runs;
    let text = "";
    for (let position = 0; position <= reader.length; position++) {
      const run = cells[path[position] + RUN];
      for (let i = starts.data[run]; i < starts.data[run + 1]; i++) {
        const label = items.data[i];
        const name = symbols[output[label]];
        const read = position + Math.sign(input[label]);
        text += name === OTHER ? String.fromCodePoint(reader.lastOther[read]) : writtenForm(name);
      }
      if (results.text.length + text.length > MAX_OUTPUT_BYTES) return false;
    }
    results.addText(text, weightOf(path, reader.length));
    return results.text.length <= MAX_OUTPUT_BYTES;
  }
}

/** In units. */
function weightOf(path: Int32Array, last: number): number {
  let weight = 0;
  let units = 0;
  for (let i = 0; i <= last; i++) {
    weight += cells[path[i] + WEIGHT];
    units += cells[path[i] + WEIGHT_REST];
  }
  return weight * WEIGHT_UNIT + units;
}
