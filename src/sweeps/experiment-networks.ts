// The networks of an experiment file: scenarios, families such as stars, and lists of graphs.
import { isAbsolute, join } from 'node:path';
import { checkInteger, checkKeys } from '../support/checks';
import { InputError, quote, unknownName } from '../support/errors';
import { isObject } from '../support/objects';
import { compileReliability } from '../model/channels';
import { type Network, network } from '../model/network';
import type { NetworkSpec, Reliability } from '../model/spec';
import { connectedGraphs } from '../networks/connected-graphs';
import { grid, line, ring, star } from '../networks/families';
import { randomNetwork } from '../networks/random-network';
import { mean, sum } from '../simulation/statistics';
import { under } from '../formats/file-error';
import type { JsonObject } from '../formats/json';
import { readScenario, scenarioFrom } from '../formats/scenario';
import { readTopologies, type Topology } from '../formats/topology';
import type { NetworkList } from './axes';
import { mapValues, toJson } from './json';

const FAMILIES = { star, line, ring, grid, randomNetwork };
const KINDS = ['links', 'topology', 'graphs', ...Object.keys(FAMILIES)];
/** How many connected graphs have 0, 1, 2, … nodes (OEIS A001349). */
const CONNECTED_GRAPHS = [1, 1, 1, 2, 6, 21, 112, 853, 11_117];

export class NetworkReader {
  /** By their descriptions, so that a network is built once and not at each point of the grid. */
  private readonly built = new Map<string, Network | NetworkList>();
  private readonly files = new Map<string, (() => Topology)[]>();

  constructor(
    private readonly folder: string,
    private readonly notes: Set<string>,
  ) {}

  /** The mean number of networks at a point, found without building any. */
  count(given: unknown, parameters: Record<string, unknown[]>): number {
    const valuesOf = (x: unknown): unknown[] =>
      Object.entries(parameters).find(([name]) => x === `$${name}`)?.[1] ?? [x];
    const graphs = (x: unknown): number =>
      typeof x === 'string' ? this.graphsIn(x).length : (CONNECTED_GRAPHS[x as number] ?? 1);
    const entries = isObject(given) ? Object.entries(given) : [];
    const counts = entries.map(([name, entry]) => {
      const listed = valuesOf(isObject(entry) ? entry.graphs : undefined);
      return under(['networks', name], () => mean(listed.map(graphs)) || 1);
    });
    return sum(counts);
  }

  all(given: unknown): Record<string, Network | NetworkList> {
    if (!isObject(given) || Object.keys(given).length === 0) {
      const reason = 'expected networks by name, such as { "relay": "relay.json" }';
      throw new InputError(reason, ['networks']);
    }
    return mapValues(given, (entry, name) => {
      const text = toJson(entry);
      const made = this.built.get(text) ?? under(['networks', name], () => this.one(entry));
      this.built.set(text, made);
      return made;
    });
  }

  private one(entry: unknown): Network | NetworkList {
    if (typeof entry === 'string') return this.noted(readScenario(this.pathTo(entry))).network;
    const keys = isObject(entry) ? Object.keys(entry) : [];
    if (!isObject(entry) || keys.length === 0) {
      throw new InputError(`expected a scenario or its file's path, not ${quote(entry)}`);
    }
    if ('graphs' in entry) return this.graphs(entry);
    const [family, make] = Object.entries(FAMILIES).find(([name]) => name in entry) ?? [];
    if (family && make) {
      checkKeys(entry, [family]);
      return under([family], () => make(entry[family] as never));
    }
    if (keys.length === 1 && !KINDS.includes(keys[0])) {
      throw new InputError(unknownName('kind of network', keys[0], KINDS), keys);
    }
    return this.noted(scenarioFrom(entry, this.folder)).network;
  }

  /** Every connected graph of a size, or every graph of a file. */
  private graphs(entry: JsonObject): NetworkList {
    checkKeys(entry, ['graphs', 'reliability', 'interference', 'flows', 'budgets']);
    const { graphs, reliability, ...rest } = entry;
    if (reliability !== undefined) compileReliability(reliability as Reliability, ['reliability']);
    const shapes: Pick<NetworkSpec, 'links' | 'nodes'>[] =
      typeof graphs === 'string'
        ? this.graphsIn(graphs).map((read) => this.noted(read()))
        : connectedGraphs(checkInteger(graphs, ['graphs'], 2, 8)).map((links) => ({ links }));
    return shapes.map(({ nodes, links }, graph) => {
      // A direction that the file leaves closed stays closed.
      const given = links.map(([a, b, there, back = there]) =>
        there !== 0 && back !== 0
          ? [a, b, reliability]
          : [a, b, there === 0 ? 0 : reliability, back === 0 ? 0 : reliability],
      );
      const spec = {
        ...rest,
        nodes,
        links: reliability === undefined ? links : given,
      } as NetworkSpec;
      return { graph, links: links.length, network: network(spec) };
    });
  }

  private graphsIn(file: string): (() => Topology)[] {
    if (!this.files.has(file)) this.files.set(file, readTopologies(this.pathTo(file), {}));
    return this.files.get(file)!;
  }

  private pathTo(file: string): string {
    return isAbsolute(file) ? file : join(this.folder, file.replaceAll('\\', '/'));
  }

  private noted<T extends { notes: string[] }>(read: T): T {
    for (const note of read.notes) this.notes.add(note);
    return read;
  }
}
