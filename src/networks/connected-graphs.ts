// Every connected graph of a size, once each up to renaming of the nodes.
//
// A connected graph has a node whose removal leaves it connected, so joining a new node to every
// subset of each smaller graph reaches them all. Twins are recognised by a canonical code.
import { checkInteger } from '../support/checks';

/** Per node, its neighbours as bits. */
type Adjacency = number[];

/**
 * All connected graphs on 2 to 8 nodes, sparsest first, as lists of links between nodes 0 to n - 1.
 * @example connectedGraphs(5).map((links) => network({ links, interference: 'single-node', flows: 'all-to-all' }))
 */
export function connectedGraphs(nodes: number): [number, number][][] {
  checkInteger(nodes, ['nodes'], 2, 8);
  let graphs: Adjacency[] = [[0]];
  for (let last = 1; last < nodes; last++) {
    const found = new Map<number, Adjacency>();
    for (const smaller of graphs) {
      for (let joined = 1; joined < 1 << last; joined++) {
        const graph = [...smaller.map((row, i) => row | (((joined >> i) & 1) << last)), joined];
        const code = canonicalCode(graph);
        if (!found.has(code)) found.set(code, graph);
      }
    }
    graphs = [...found.values()];
  }
  return graphs.map(linksOf).sort((a, b) => a.length - b.length);
}

function neighbours(graph: Adjacency, node: number): number[] {
  return [...graph.keys()].filter((other) => (graph[node] >> other) & 1);
}

function linksOf(graph: Adjacency): [number, number][] {
  return graph.flatMap((_, a) =>
    neighbours(graph, a).flatMap((b): [number, number][] => (a < b ? [[a, b]] : [])),
  );
}

/** The largest adjacency matrix, read as bits, over the orders that sort the nodes by degrees. */
function canonicalCode(graph: Adjacency): number {
  const around = graph.map((_, node) => neighbours(graph, node));
  const kinds = around.map((near) => near.reduce((sum, x) => sum + 8 ** around[x].length, 0));
  const wanted = [...kinds].sort((a, b) => a - b);
  const order: number[] = [];
  const best = (code: number): number => {
    if (order.length === graph.length) return code;
    let most = 0;
    for (let node = 0; node < graph.length; node++) {
      if (kinds[node] !== wanted[order.length] || order.includes(node)) continue;
      const longer = order.reduce((bits, other) => 2 * bits + ((graph[node] >> other) & 1), code);
      order.push(node);
      most = Math.max(most, best(longer));
      order.pop();
    }
    return most;
  };
  return best(0);
}
