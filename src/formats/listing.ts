// What every topology format is read into: nodes and edges as the file lists them.
import { quote, unknownName } from '../support/errors';
import type { TextFile } from './text';

/** One measurement of a link. */
export interface Sample {
  /** In seconds, or in the unit of a column of plain numbers. */
  readonly time: number;
  /** It is a time of day, with no date. */
  readonly undated: boolean;
  readonly place?: number;
  readonly value: number;
  readonly channel?: string;
}

export interface Edge {
  readonly from: string;
  readonly to: string;
  /** Undefined where the format does not say. */
  readonly directed?: boolean;
  readonly attributes?: ReadonlyMap<string, unknown>;
  /** The measurements of a trace, where they are to be replayed. */
  readonly samples?: readonly Sample[];
  readonly place?: number;
}

/** A file's graphs. Each is read when it is asked for. */
export type Graphs = (() => Listing)[];

export class Listing {
  /** Each node's id, and its label if it has one. */
  readonly nodes = new Map<string, string | undefined>();
  readonly edges: Edge[] = [];
  /** The attributes are columns without a header: `column 3`, `column 4`, … */
  unnamed = false;
  /** GML numbers its nodes only for its edges' sake; elsewhere the id is the node. */
  labelsAreNames = false;
  /** Edges with the same ends are measurements of one link, and not parallel links. */
  measured = false;
  /** How many channels a trace covers, if it says. */
  channels?: number;

  constructor(readonly source: TextFile) {}

  declare(id: string, place?: number, label?: string): void {
    if (this.nodes.has(id)) this.source.fail(`the node ${quote(id)} is declared twice`, place);
    if (id === '') this.source.fail('a node has no name', place);
    this.nodes.set(id, label?.trim().replace(/\s+/g, ' ') || undefined);
    this.source.limit('nodes', this.nodes.size, place);
  }

  /** Adds an edge whose ends need no declaration. */
  join(edge: Edge): void {
    for (const id of [edge.from, edge.to]) {
      if (!this.nodes.has(id)) this.declare(id, edge.place);
    }
    this.connect(edge);
  }

  /** Adds an edge between declared nodes. */
  connect(edge: Edge): void {
    for (const id of [edge.from, edge.to]) {
      if (this.nodes.has(id)) continue;
      this.source.fail(unknownName('node', id, [...this.nodes.keys()]), edge.place);
    }
    this.source.limit('edges', this.edges.push(edge), edge.place);
  }

  /** The columns or attributes that any edge has. */
  attributeNames(): string[] {
    const names = new Set<string>();
    for (const { attributes = [] } of this.edges) for (const [name] of attributes) names.add(name);
    return [...names];
  }
}
