// The refinable partition that minimisation works on.
import { accumulate } from "./int-vector.js";

// A block's three numbers lie side by side, as do an element's two: refinement is bound by cache misses.
const START = 0;
const END = 1;
const MARKED_END = 2;
const BLOCK_SIZE = 4;
const BLOCK = 0;
const LOCATION = 1;
const ELEMENT_SIZE = 2;

/**
 * Valmari's refinable partition of 0 … n − 1. Block `b` is `elements[start(b) … end(b))`. Marking an element is
 * constant in time, and splitting is linear in the elements marked.
 */
export class Partition {
  readonly elements: Int32Array;
  /** 1 for an element that is alone in its block. */
  readonly alone: Uint8Array;
  private readonly places: Int32Array;
  private readonly bounds: Int32Array;
  private readonly touched: Int32Array;
  private touchedCount = 0;

  /** The values of `blockOf` are 0 … `blocks` − 1. */
  constructor(
    blockOf: Int32Array,
    public blocks: number,
  ) {
    const size = blockOf.length;
    this.elements = new Int32Array(size);
    this.alone = new Uint8Array(size);
    this.places = new Int32Array(ELEMENT_SIZE * size);
    this.bounds = new Int32Array(BLOCK_SIZE * size);
    this.touched = new Int32Array(size);
    const next = new Int32Array(blocks + 1);
    for (let element = 0; element < size; element++) next[blockOf[element] + 1]++;
    accumulate(next);
    for (let element = 0; element < size; element++) this.put(element, next[blockOf[element]]++);
    for (let block = 0; block < blocks; block++) this.create(block, block === 0 ? 0 : next[block - 1], next[block]);
  }

  blockOf(element: number): number {
    return this.places[ELEMENT_SIZE * element + BLOCK];
  }

  start(block: number): number {
    return this.bounds[BLOCK_SIZE * block + START];
  }

  end(block: number): number {
    return this.bounds[BLOCK_SIZE * block + END];
  }

  /** At most once for each element between splits. */
  mark(element: number): void {
    const block = this.blockOf(element);
    const to = this.bounds[BLOCK_SIZE * block + MARKED_END]++;
    if (to === this.start(block)) this.touched[this.touchedCount++] = block;
    this.put(this.elements[to], this.places[ELEMENT_SIZE * element + LOCATION]);
    this.put(element, to);
  }

  /** Parts the marked elements of each block from the others. The smaller part becomes a new block. */
  split(): void {
    while (this.touchedCount > 0) {
      const block = this.touched[--this.touchedCount];
      const start = this.start(block);
      const middle = this.bounds[BLOCK_SIZE * block + MARKED_END];
      const end = this.end(block);
      if (middle === end) this.resize(block, start, end);
      else if (middle - start <= end - middle) {
        this.create(this.blocks++, start, middle);
        this.resize(block, middle, end);
      } else {
        this.create(this.blocks++, middle, end);
        this.resize(block, start, middle);
      }
    }
  }

  private put(element: number, location: number): void {
    this.elements[location] = element;
    this.places[ELEMENT_SIZE * element + LOCATION] = location;
  }

  private create(block: number, start: number, end: number): void {
    this.resize(block, start, end);
    for (let i = start; i < end; i++) this.places[ELEMENT_SIZE * this.elements[i] + BLOCK] = block;
  }

  private resize(block: number, start: number, end: number): void {
    this.bounds[BLOCK_SIZE * block + START] = this.bounds[BLOCK_SIZE * block + MARKED_END] = start;
    this.bounds[BLOCK_SIZE * block + END] = end;
    if (end - start === 1) this.alone[this.elements[start]] = 1;
  }
}
