// Viterbi and forward–backward over the few candidates that each word keeps.

/** The most candidates that a word keeps for joint decoding. */
export const WIDTH: number = 8;

/**
 * The scores of a sentence's candidates. Node `i * WIDTH + a` is candidate a of word i, and edge `node * WIDTH + p`
 * leads to that node from candidate p of the word before. The arrays are reused from sentence to sentence.
 */
export class Lattice {
  length: number = 0;
  widths: Int32Array = new Int32Array(0);
  nodes: Float64Array = new Float64Array(0);
  edges: Float64Array = new Float64Array(0);
  private forward = new Float64Array(0);
  private backward = new Float64Array(0);
  private links = new Uint8Array(0);

  reset(length: number): void {
    this.length = length;
    if (length <= this.widths.length) return;
    const capacity = length + 64;
    this.widths = new Int32Array(capacity);
    this.nodes = new Float64Array(capacity * WIDTH);
    this.edges = new Float64Array(capacity * WIDTH * WIDTH);
    this.forward = new Float64Array(capacity * WIDTH);
    this.backward = new Float64Array(capacity * WIDTH);
    this.links = new Uint8Array(capacity * WIDTH);
  }

  /** Viterbi: each word's candidate on the path with the highest score. */
  bestPath(): number[] {
    const { length, widths, nodes, edges, forward, links } = this;
    if (length === 0) return [];
    for (let a = 0; a < widths[0]; a++) forward[a] = nodes[a];
    for (let i = 1; i < length; i++) {
      for (let node = i * WIDTH; node < i * WIDTH + widths[i]; node++) {
        let best = -Infinity;
        for (let p = 0; p < widths[i - 1]; p++) {
          const score = forward[(i - 1) * WIDTH + p] + edges[node * WIDTH + p];
          if (score > best) {
            best = score;
            links[node] = p;
          }
        }
        forward[node] = best + nodes[node];
      }
    }
    const last = (length - 1) * WIDTH;
    let a = 0;
    for (let b = 1; b < widths[length - 1]; b++) if (forward[last + b] > forward[last + a]) a = b;
    const path: number[] = [];
    for (let i = length - 1; i >= 0; a = links[i-- * WIDTH + a]) path.push(a);
    return path.reverse();
  }

  /** Forward–backward: replaces the score of each node and edge with the probability of passing through it. */
  toMarginals(): void {
    const { length, widths, nodes, edges, forward, backward } = this;
    for (let i = 0; i < length; i++) {
      const first = i * WIDTH;
      softmax(nodes, first, first + widths[i]);
      for (let node = first; node < first + widths[i]; node++) {
        let sum = i === 0 ? 1 : 0;
        for (let p = 0; i > 0 && p < widths[i - 1]; p++) {
          sum += forward[first - WIDTH + p] * (edges[node * WIDTH + p] = Math.exp(edges[node * WIDTH + p]));
        }
        forward[node] = sum * nodes[node];
      }
      normalize(forward, first, first + widths[i]);
    }
    // Given a node, the one before it depends on the forward probabilities alone.
    backward.set(forward.subarray((length - 1) * WIDTH, length * WIDTH), Math.max(0, length - 1) * WIDTH);
    for (let i = length - 1; i > 0; i--) {
      const before = (i - 1) * WIDTH;
      backward.fill(0, before, before + WIDTH);
      for (let node = i * WIDTH; node < i * WIDTH + widths[i]; node++) {
        const first = node * WIDTH;
        for (let p = 0; p < widths[i - 1]; p++) edges[first + p] *= forward[before + p];
        normalize(edges, first, first + widths[i - 1]);
        for (let p = 0; p < widths[i - 1]; p++) backward[before + p] += edges[first + p] *= backward[node];
      }
    }
    nodes.set(backward.subarray(0, length * WIDTH));
  }
}

export function softmax(scores: Float64Array, start: number, end: number): void {
  let max = -Infinity;
  for (let i = start; i < end; i++) if (scores[i] > max) max = scores[i];
  for (let i = start; i < end; i++) scores[i] = Math.exp(scores[i] - max);
  normalize(scores, start, end);
}

function normalize(values: Float64Array, start: number, end: number): void {
  let sum = 0;
  for (let i = start; i < end; i++) sum += values[i];
  for (let i = start; i < end; i++) values[i] /= sum;
}
