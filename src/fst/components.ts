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
  const nextEdge = first.slice();
  const path = new Int32Array(nodes);
  const waiting = new Int32Array(nodes);
  let [visited, depth, waitingCount, done, components] = [0, 0, 0, 0, 0];

  const enter = (node: number): void => {
    index[node] = low[node] = ++visited;
    path[depth++] = waiting[waitingCount++] = node;
  };

  for (let root = 0; root < nodes; root++) {
    if (index[root] === 0) enter(root);
    while (depth > 0) {
      const node = path[depth - 1];
      if (nextEdge[node] < first[node + 1]) {
        const edge = nextEdge[node]++;
        if (!useEdge(edge)) continue;
        const next = target[edge];
        if (index[next] === 0) enter(next);
        else if (componentOf[next] < 0) low[node] = Math.min(low[node], index[next]);
        continue;
      }
      if (--depth > 0) low[path[depth - 1]] = Math.min(low[path[depth - 1]], low[node]);
      if (low[node] !== index[node]) continue;
      while (componentOf[node] < 0) componentOf[(order[done++] = waiting[--waitingCount])] = components;
      components++;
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
