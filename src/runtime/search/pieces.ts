// What a move writes. Equal pieces are kept once, so the few that a language uses stay in the processor's cache.

import { IntVector } from "../../fst/int-vector.js";
import { WEIGHT_UNIT } from "../../fst/labels.js";
import { SequenceTable } from "../../fst/sequence-table.js";
import { ByteBuffer } from "../byte-buffer.js";
import { writtenForm } from "../flags.js";
import { measure, type ResultSet } from "../result-set.js";
import { OTHER } from "../symbols.js";
import type { View } from "../view.js";
import type { InputReader } from "./input-reader.js";
import { MAX_OUTPUT_BYTES } from "./limits.js";

/** A piece's fields: its place in `text`, its length in bytes and in characters, and its part in a result's hash. */
const START = 0;
const BYTES = 1;
const CHARACTERS = 2;
const HASH = 3;
const HASH_SHIFT = 4;
const FIELDS = 5;
/** The length in bytes of a piece that repeats a character of the input, and so cannot be spelt beforehand. */
const VARIES = -1;

/** Numbers runs of labels, with their outputs laid out so that a path is spelt eight bytes at a time. */
export class Pieces {
  private readonly runs = new SequenceTable();
  private readonly fields = new IntVector();
  private readonly units: number[] = [];
  /** Each piece is padded with zeros to a multiple of eight bytes. */
  private readonly text = new ByteBuffer();

  constructor(private readonly view: View) {}

  /** Roughly, in four-byte cells. */
  get size(): number {
    return this.runs.items.length + 2 * this.fields.length + this.text.length / 4;
  }

  intern(labels: Int32Array, length: number): number {
    const piece = this.runs.intern(labels, 0, length);
    if (piece < this.units.length) return piece;
    const { text, view } = this;
    const start = text.length;
    let [output, units, varies] = ["", 0, false];
    for (let i = 0; i < length; i++) {
      const name = view.symbols[view.output[labels[i]]];
      if (name === OTHER) varies = true;
      else output += writtenForm(name);
      units += Math.round(view.weight[labels[i]] * WEIGHT_UNIT);
    }
    text.text(output);
    const { characters, hash, shift } = measure(text.bytes, start, text.length);
    for (const field of [start, varies ? VARIES : text.length - start, characters, hash, shift])
      this.fields.push(field);
    while (text.length % 8 !== 0 || text.length === start) text.byte(0);
    this.units.push(units);
    return piece;
  }

  /** Adds the result of a path, which has a piece for each input symbol and one for the end. False if it is too long. */
  spell(results: ResultSet, path: Int32Array, reader: InputReader): boolean {
    const fields = this.fields.data;
    const source = this.text.data;
    const { text } = results;
    let { data } = text;
    let room = text.bytes.length - 8;
    const start = text.length;
    let at = start;
    let units = 0;
    let characters = 0;
    let hash = 0;
    for (let i = 0; i <= reader.length; i++) {
      const row = FIELDS * path[i];
      const end = at + fields[row + BYTES];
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
      let from = fields[row + START];
      do data.setFloat64(at, source.getFloat64(from, true), true);
      while (((from += 8), (at += 8) < end));
      at = end;
      units += this.units[path[i]];
      characters += fields[row + CHARACTERS];
      hash = (Math.imul(hash, fields[row + HASH_SHIFT]) + fields[row + HASH]) | 0;
    }
    text.length = at;
    results.add(units, characters, hash);
    return at <= MAX_OUTPUT_BYTES;
  }

  private spellSlowly(results: ResultSet, path: Int32Array, reader: InputReader): boolean {
    const { symbols, input, output } = this.view;
    const { items, starts } = this.runs;
    let [text, units] = ["", 0];
    for (let position = 0; position <= reader.length; position++) {
      const piece = path[position];
      for (let i = starts.data[piece]; i < starts.data[piece + 1]; i++) {
        const label = items.data[i];
        const name = symbols[output[label]];
        const read = position + Math.sign(input[label]);
        text += name === OTHER ? String.fromCodePoint(reader.lastOther[read]) : writtenForm(name);
      }
      if (results.text.length + text.length > MAX_OUTPUT_BYTES) return false;
      units += this.units[piece];
    }
    results.addText(text, units);
    return true;
  }
}
