// Which links lie on some simple path between two nodes?
//
// Split the graph into blocks (biconnected components). Every simple path between two nodes
// crosses the same blocks, entering and leaving each at the same nodes, and every link of those
// blocks lies on one such path.
import type { Arc, Graph } from './graph';

/** A block on the way, with the nodes where a path enters and leaves it. */
export interface Crossing {
  readonly links: readonly number[];
  readonly entry: number;
  exit: number;
}

export class Blocks {
  /** A depth-first forest: each node's depth, and the arc that reached it. */
  readonly depth: number[] = [];
  private readonly treeArc: Arc[] = [];
  /** Per link, all the links of its block. */
  private readonly blockOf: number[][] = [];

  constructor(graph: Graph, usable: (link: number) => boolean) {
    const arcsFrom = graph.arcsFrom.map((arcs) => arcs.filter((arc) => usable(arc.link)));
    for (let root = 0; root < arcsFrom.length; root++) {
      if (this.depth[root] === undefined) this.search(arcsFrom, root);
    }
  }

  /** The blocks between two nodes, in order; none if they are not connected. */
  between(start: number, end: number): Crossing[] {
    const up: Pick<Arc, 'from' | 'to' | 'link'>[] = [];
    const down: Arc[] = [];
    for (let [a, b] = [start, end]; a !== b;) {
      const climbing = this.depth[a] >= this.depth[b];
      const arc = this.treeArc[climbing ? a : b];
      if (!arc) return [];
      if (climbing) up.push({ from: a, to: (a = arc.from), link: arc.link });
      else b = down[down.push(arc) - 1].from;
    }
    const crossings: Crossing[] = [];
    for (const { from, to, link } of [...up, ...down.reverse()]) {
      const last = crossings.at(-1);
      if (last?.links === this.blockOf[link]) last.exit = to;
      else crossings.push({ links: this.blockOf[link], entry: from, exit: to });
    }
    return crossings;
  }

  /** Hopcroft and Tarjan's search, with its own stack so that long lines fit. */
  private search(arcsFrom: Arc[][], root: number): void {
    const { depth, treeArc } = this;
    const open: number[] = [];
    const stack = [{ node: root, next: 0, lowest: 0, firstLink: 0 }];
    depth[root] = 0;
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      const arc = arcsFrom[top.node][top.next++];
      if (!arc) {
        stack.pop();
        const parent = stack.at(-1);
        if (!parent) return;
        parent.lowest = Math.min(parent.lowest, top.lowest);
        if (top.lowest < depth[parent.node]) continue;
        const block = open.splice(top.firstLink);
        for (const link of block) this.blockOf[link] = block;
      } else if (depth[arc.to] === undefined) {
        depth[arc.to] = stack.length;
        treeArc[arc.to] = arc;
        stack.push({ node: arc.to, next: 0, lowest: stack.length, firstLink: open.length });
        open.push(arc.link);
      } else if (depth[arc.to] < depth[top.node] - 1) {
        top.lowest = Math.min(top.lowest, depth[arc.to]);
        open.push(arc.link);
      }
    }
  }
}
