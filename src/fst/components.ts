// Strongly connected components and cycles.
/** A directed graph: the edges of node `n` are those from `first[n]` up to `first[n + 1]`. */
export interface Graph {
  first: Int32Array;
  target: Int32Array;
}

export interface Components {
  /** Each node's strongly connected component. An edge never leads to a higher one. */
  componentOf: Int32Array;
  /** The nodes, in order of component. */
  order: Int32Array;
}

/** Tarjan's algorithm, with its own stack. */
export function stronglyConnected(
  { first, target }: Graph,
  useEdge: (edge: number) => boolean = () => true,
): Components {
  const nodes = first.length - 1;
  const componentOf = new Int32Array(nodes).fill(-1);
  const order = new Int32Array(nodes);
  const index = new Int32Array(nodes);
  const low = new Int32Array(nodes);
  // For each node above the one in hand: itself, and the edge that was taken, which is looked at again on the way back.
  const path = new Int32Array(2 * nodes);
  const waiting = new Int32Array(nodes);
  let visited = 0;
  let depth = 0;
  let waitingCount = 0;
  let done = 0;
  let components = 0;
  for (let root = 0; root < nodes; root++) {
    if (index[root] !== 0) continue;
    for (let node = root, edge = first[root]; ;) {
      if (index[node] === 0) index[(waiting[waitingCount++] = node)] = low[node] = ++visited;
      for (const end = first[node + 1]; edge < end; edge++) {
        if (!useEdge(edge)) continue;
        if (index[target[edge]] === 0) break;
        if (componentOf[target[edge]] < 0) low[node] = Math.min(low[node], low[target[edge]]);
      }
      if (edge < first[node + 1]) {
        path[depth++] = node;
        path[depth++] = edge;
        edge = first[(node = target[edge])];
        continue;
      }
      if (low[node] === index[node]) {
        while (componentOf[node] < 0) componentOf[(order[done++] = waiting[--waitingCount])] = components;
        components++;
      }
      if (depth === 0) break;
      edge = path[--depth];
      node = path[--depth];
    }
  }
  return { componentOf, order };
}

/** Whether some cycle passes through an edge that counts. */
export function hasCycle(graph: Graph, counts: (edge: number) => boolean = () => true): boolean {
  const { componentOf } = stronglyConnected(graph);
  for (let node = 0; node < componentOf.length; node++) {
    for (let edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
      if (componentOf[graph.target[edge]] === componentOf[node] && counts(edge)) return true;
    }
  }
  return false;
}
