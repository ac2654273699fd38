// From bytes to symbols. A multi-character symbol of any shape is read whole, if the side that is read has it.

import { IntVector } from "../../fst/int-vector.js";
import { EPSILON } from "../../fst/labels.js";
import { END_BIT } from "../lookahead.js";
import type { View } from "../view.js";

const QUESTION_MARK = 63;
/** A trie node's fields: the byte that leads to it, the symbol that ends there, its first child and its next sibling. */
const BYTE = 0;
const SYMBOL = 1;
const CHILD = 2;
const SIBLING = 3;

/** Cuts UTF-8 text into a view's input symbols, longest first. The arrays are reused from one word to the next. */
export class InputReader {
  length = 0;
  /** The symbols, followed by EPSILON. */
  symbols: Int32Array = new Int32Array(64);
  /** Their lookahead bits, followed by END_BIT and one cell more. */
  bits: Uint8Array = new Uint8Array(64);
  /** Only if there is an OTHER: for each position, the last code point before it that was read as one. */
  readonly lastOther: number[] = [QUESTION_MARK];

  /** By code point below 0x10000. */
  private readonly single = new Uint16Array(0x10000);
  /** The other symbols, as a trie over bytes. `roots` has the node for each first byte, and 0 is no node. */
  private readonly roots = new Int32Array(256);
  private readonly trie = new IntVector();

  constructor(private readonly view: View) {
    this.addNode(0, 0);
    view.symbols.forEach((name, symbol) => {
      if (name.length === 1) this.single[name.charCodeAt(0)] = symbol;
      else if (symbol !== view.other && (view.bits[symbol] !== END_BIT || [...name].length === 1))
        this.addToTrie(name, symbol);
    });
  }

  /** False if the text holds a character that the transducer cannot read. */
  read(bytes: Uint8Array, from: number, to: number): boolean {
    if (to - from + 1 >= this.symbols.length) {
      this.symbols = new Int32Array(2 * (to - from));
      this.bits = new Uint8Array(2 * (to - from));
    }
    const { symbols, bits, single, roots } = this;
    const trie = this.trie.data;
    const { other, bits: bitOf } = this.view;
    let length = 0;
    for (let at = from; at < to;) {
      const lead = bytes[at];
      let next = at + 1;
      let code = lead;
      if (lead >= 0xc0) {
        code = ((lead & 0x1f) << 6) | (bytes[next++] & 0x3f);
        if (lead >= 0xe0) code = ((code << 6) & 0xffff) | (bytes[next++] & 0x3f);
        if (lead >= 0xf0) code = (code << 6) | (bytes[next++] & 0x3f);
      }
      let symbol = code < 0x10000 ? single[code] : EPSILON;
      for (let node = roots[lead], i = at + 1; node !== 0;) {
        if (trie[node + SYMBOL] !== EPSILON) {
          symbol = trie[node + SYMBOL];
          next = i;
        }
        node = i < to ? childOf(trie, node, bytes[i++]) : 0;
      }
      if (other >= 0) {
        this.lastOther[length + 1] = symbol === EPSILON ? code : this.lastOther[length];
        if (symbol === EPSILON) symbol = other;
      }
      if (bitOf[symbol] === END_BIT) return false;
      bits[length] = bitOf[symbol];
      symbols[length++] = symbol;
      at = next;
    }
    symbols[length] = EPSILON;
    bits[length] = bits[length + 1] = END_BIT;
    this.length = length;
    return true;
  }

  private addToTrie(name: string, symbol: number): void {
    const [lead, ...rest] = new TextEncoder().encode(name);
    const { trie } = this;
    let node = (this.roots[lead] ||= this.addNode(lead, 0));
    for (const byte of rest) {
      if (childOf(trie.data, node, byte) === 0) {
        const child = this.addNode(byte, trie.data[node + CHILD]);
        trie.data[node + CHILD] = child;
      }
      node = childOf(trie.data, node, byte);
    }
    trie.data[node + SYMBOL] = symbol;
  }

  private addNode(byte: number, sibling: number): number {
    const node = this.trie.length;
    for (const field of [byte, EPSILON, 0, sibling]) this.trie.push(field);
    return node;
  }
}

function childOf(trie: Int32Array, node: number, byte: number): number {
  let child = trie[node + CHILD];
  while (child !== 0 && trie[child + BYTE] !== byte) child = trie[child + SIBLING];
  return child;
}
