/** In a piece, a boundary. The other symbols are units. */
export const BOUNDARY = -1;

/**
 * What either method learns: a probabilistic automaton whose arcs read *pieces*, strings of units and boundaries. A
 * segmentation's probability is the sum over its paths. State 0 is the start and the last state is final. Arcs are
 * sorted by source, and those that read no unit lead to later states.
 */
export interface Network {
  /** State `s` has the arcs from `firstArc[s]` up to `firstArc[s + 1]`. */
  firstArc: Uint32Array;
  targets: Uint32Array;
  pieces: Uint32Array;
  probabilities: Float32Array;
  /** Piece `p` is `symbols[firstSymbol[p] … firstSymbol[p + 1]]`. */
  firstSymbol: Uint32Array;
  symbols: Int32Array;
}

export function pieceOf({ symbols, firstSymbol }: Network, piece: number): Int32Array {
  return symbols.subarray(firstSymbol[piece], firstSymbol[piece + 1]);
}

/** `units` with a boundary in each of the gaps `cuts`. */
export function withBoundaries(units: ArrayLike<number>, cuts: number[]): number[] {
  const piece = Array.from(units);
  for (const cut of cuts.toReversed()) piece.splice(cut, 0, BOUNDARY);
  return piece;
}

export class NetworkBuilder {
  private readonly arcs: { from: number; to: number; piece: number; probability: number }[] = [];
  private readonly pieceIds = new Map<string, number>();
  private readonly symbols: number[] = [];
  private readonly firstSymbol = [0];

  add(from: number, to: number, symbols: number[], probability: number): void {
    const name = symbols.join();
    if (!this.pieceIds.has(name)) {
      this.pieceIds.set(name, this.pieceIds.size);
      this.firstSymbol.push(this.symbols.push(...symbols));
    }
    this.arcs.push({ from, to, piece: this.pieceIds.get(name)!, probability });
  }

  build(states: number): Network {
    const arcs = this.arcs.sort((a, b) => a.from - b.from);
    const firstArc = new Uint32Array(states + 1);
    for (const { from } of arcs) firstArc[from + 1]++;
    for (let state = 0; state < states; state++) firstArc[state + 1] += firstArc[state];
    return {
      firstArc,
      targets: Uint32Array.from(arcs, (arc) => arc.to),
      pieces: Uint32Array.from(arcs, (arc) => arc.piece),
      probabilities: Float32Array.from(arcs, (arc) => arc.probability),
      firstSymbol: Uint32Array.from(this.firstSymbol),
      symbols: Int32Array.from(this.symbols),
    };
  }
}
