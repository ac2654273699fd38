// Where weights are kept, in arrays that a file holds as they are, and how they are stepped.

/** Numbers 32-bit keys 0, 1, 2… in an open-addressed table that is stored as it is. */
export class KeyIndex {
  size: number = 0;

  /** Pairs of a key and its number plus one; a power of two of them, at most three quarters in use. */
  constructor(public slots: Int32Array = new Int32Array(16)) {}

  /** The key's number, or -1. */
  find(key: number): number {
    return this.slots[this.locate(key) + 1] - 1;
  }

  /** Replaces each of the first `count` keys with its number, or -1. */
  findAll(keys: Int32Array, count: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    // The table outgrows the processor's cache. A loop without branches waits for all its reads at once.
    let touched = 0;
    for (let i = 0; i < count; i++) touched |= slots[(keys[i] & mask) + 1];
    if (touched === 0) keys.fill(-1, 0, count);
    else for (let i = 0; i < count; i++) keys[i] = this.find(keys[i]);
  }

  add(key: number): number {
    const slot = this.locate(key);
    if (this.slots[slot + 1] > 0) return this.slots[slot + 1] - 1;
    this.slots[slot] = key;
    this.slots[slot + 1] = ++this.size;
    if (8 * this.size > 3 * this.slots.length) this.grow();
    return this.size - 1;
  }

  /** The keys in the order of their numbers. */
  keys(): Int32Array {
    const { slots } = this;
    const keys = new Int32Array(this.size);
    for (let slot = 0; slot < slots.length; slot += 2) if (slots[slot + 1] > 0) keys[slots[slot + 1] - 1] = slots[slot];
    return keys;
  }

  private locate(key: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = key & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== key) slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const to = this.locate(old[from]);
      this.slots[to] = old[from];
      this.slots[to + 1] = old[from + 1];
    }
  }
}

/** The weights of a chain model. */
export interface ChainWeights {
  /** From a feature to its row. */
  index: KeyIndex;
  /** Row r has the entries from `rowStarts[r]` up to `rowStarts[r + 1]`: one for each part seen with its feature. */
  rowStarts: Int32Array;
  parts: Uint16Array;
  values: Float32Array;
  /** For hints and pairs of neighbouring tags, indexed by the low bits of their hashes. */
  hashed: Float32Array;
}

/** Drops the entries too small to matter, and the rows that this empties. */
export function compact({ index, rowStarts, parts, values, hashed }: ChainWeights, threshold: number): ChainWeights {
  const kept = new KeyIndex();
  const starts = [0];
  const keptParts = new Uint16Array(parts.length);
  const keptValues = new Float32Array(values.length);
  let length = 0;
  index.keys().forEach((key, row) => {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (Math.abs(values[entry]) < threshold) continue;
      keptParts[length] = parts[entry];
      keptValues[length++] = values[entry];
    }
    if (length === starts.at(-1)) return;
    kept.add(key);
    starts.push(length);
  });
  return {
    index: kept,
    rowStarts: Int32Array.from(starts),
    parts: keptParts.slice(0, length),
    values: keptValues.slice(0, length),
    hashed,
  };
}

/** A power of two of weights that suits a number of training examples. */
export function hashedTable(examples: number, slotsEach: number): Float32Array {
  return new Float32Array(2 ** Math.min(22, Math.ceil(Math.log2((examples + 16) * slotsEach))));
}

/** Steps smaller than this are skipped, which is most of them after the first pass. */
export const NEGLIGIBLE_GRADIENT: number = 0.01;

/** AdaGrad (Duchi, Hazan and Singer 2011): the steps of a weight shrink with the gradients that it has seen. */
export class AdaGrad {
  private readonly squares: Float32Array;
  private readonly sums: Float32Array;
  private snapshots = 0;

  constructor(
    private readonly weights: Float32Array,
    private readonly rate: number,
    damping: number,
  ) {
    this.squares = new Float32Array(weights.length).fill(damping);
    this.sums = new Float32Array(weights.length);
  }

  step(index: number, gradient: number): void {
    this.weights[index] += (this.rate * gradient) / Math.sqrt((this.squares[index] += gradient * gradient));
  }

  snapshot(): void {
    const { weights, sums } = this;
    for (let i = 0; i < weights.length; i++) sums[i] += weights[i];
    this.snapshots++;
  }

  /** Replaces the weights with the mean of their snapshots, which depends less on the last examples. */
  average(): void {
    const { weights, sums, snapshots } = this;
    for (let i = 0; i < weights.length; i++) weights[i] = sums[i] / snapshots;
  }
}

const STEPS_PER_UNIT = 24;

/** Weights in a byte each, for models that ship with a language. */
export function toSteps(weights: Float32Array): Int8Array {
  return Int8Array.from(weights, (weight) => Math.max(-127, Math.min(127, Math.round(weight * STEPS_PER_UNIT))));
}

export function fromSteps(steps: Int8Array): Float32Array {
  const weights = new Float32Array(steps.length);
  for (let i = 0; i < steps.length; i++) weights[i] = steps[i] / STEPS_PER_UNIT;
  return weights;
}
