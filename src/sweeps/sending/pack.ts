// Makes one parcel of a sweep's networks and policies, and says in the user's words what stands in
// the way of any of them.
import type { Network } from '../../model/network';
import { digest } from '../code';
import type { Watch } from './contents';
import { authorOf, describe, isNetwork, Refusal } from './describe';
import { isInternal, isLibrarys, isSolvers, knownValues, packageOf, sourceOf } from './known';
import { Namespaces } from './namespaces';
import { findInside } from './outline';
import { type Item, reach, type Ref } from './parcel';
import { Allowance, digestOfData } from './size';

/** What stays behind of an item. */
interface Entry {
  value: object | symbol;
  ref: { id: number };
  /** The variable through which it refers to each other item, where there is one. */
  names: Map<number, string>;
  /** Each with the variable that it watches, unless it watches the value itself. */
  watches: [holds: Watch, variable?: string][];
  refusal?: Refusal;
  /** Whether digests stop here. */
  opaque?: boolean;
  /** Of a value that could not be described. */
  digest?: string;
}

const REFUSED: Item = { kind: 'refused', needs: [] };

/** Why the policy of a solution or of a plan stays in the calling thread. */
export const SOLVED =
  'comes from solve() or plan(), whose policies share working memory between runs. ' +
  'optimal() and planned() use all cores';

/** What is said of a fault in code that is not the user's, whose variables would mean nothing. */
function refusalInside(code: object): Refusal {
  const name = packageOf(code);
  const whose = name ? `the package ${name}` : "the library's or Node's";
  const remark = `, which cannot be sent: it holds code of ${whose} that works only in this thread`;
  let advice =
    name && name !== 'danfo' ? '' : '. Copy the data that you need into a constant first';
  if (name === 'seedrandom') advice = '. Draw from the `random` that a policy is given';
  return new Refusal('uses', undefined, remark + advice);
}

export class Packer {
  /** An item is made when something first reaches it, so there can be gaps. */
  readonly items: Item[] = [];
  private readonly entries: Entry[] = [];
  private readonly ids = new Map<unknown, number>();
  private readonly known = knownValues();
  private readonly namespaces = new Namespaces();
  private readonly allowance = new Allowance((x) => this.known.has(x) || isNetwork(x));

  idOf(value: object | symbol): number {
    if (!this.ids.has(value)) {
      const id = this.entries.length;
      this.entries.push({ value, ref: { id }, names: new Map(), watches: [] });
      this.ids.set(value, id);
    }
    return this.ids.get(value)!;
  }

  /** Packs a value, as far as the first item that cannot be sent. Gives that item. */
  pack(value: object): number | undefined {
    return this.find(value, (id) => this.isRefused(id));
  }

  /** Why a value cannot be sent, such as "writes to `count`". */
  obstacleTo(value: object): string | undefined {
    const id = this.pack(value);
    if (id === undefined) return undefined;
    if (this.isHidden(id) && this.isInSolver(value, id)) return SOLVED;
    // The way into other people's code is what the user would know it by.
    const authors = this.authorsTo(value, id);
    const users = authors.findIndex((code) => !isInternal(code));
    const { verb, variable, remark } = this.isHidden(id)
      ? refusalInside(authors.at(users < 0 ? -1 : users - 1)!)
      : this.entries[id].refusal!;
    return `${verb} ${this.nameOf(value, id, variable)}${remark}`;
  }

  /** Names something behind a value that has changed in this thread since it was packed. */
  changeIn(value: object): string | undefined {
    for (const [id] of this.reach(value)) {
      const broken = this.entries[id].watches.find(([holds]) => !holds());
      if (!broken) continue;
      return this.items[id].kind === 'network' ? 'a network' : this.nameOf(value, id, broken[1]);
    }
    return undefined;
  }

  reaches(value: object, id: number): boolean {
    return this.find(value, (other) => other === id) !== undefined;
  }

  /** The variable that holds an item, and the one by which `value` first gets to it. */
  nameOf(value: object, id: number, variable?: string): string {
    const names = variable && !this.isHidden(id) ? [variable] : [];
    for (const [from, to] of this.stepsBack(value, id)) {
      const name = this.entries[from].names.get(to);
      if (name && !this.isHidden(from)) names.push(name);
    }
    if (names.length === 0) return 'something outside its run';
    const through = names.at(-1) === names[0] ? '' : ` (through \`${names.at(-1)}\`)`;
    return `\`${names[0]}\`${through}`;
  }

  /** Whether the last function on the way to an item is a solver's. */
  isInSolver(value: object, id: number): boolean {
    return this.authorsTo(value, id).slice(0, 1).some(isSolvers);
  }

  /**
   * Call this once all is packed. A function may hold a part of a network, such as a transmission,
   * and in a worker that must be the part of the network there, not a copy of it.
   */
  tieToNetworks(): void {
    const wanted = (object: object): boolean => this.ids.has(object) && !this.known.has(object);
    const isData = ({ value }: Entry): boolean =>
      typeof value === 'object' && !isNetwork(value) && wanted(value);
    if (this.entries.some(isData)) {
      this.items.forEach((item, id) => {
        if (item.kind !== 'network') return;
        findInside(this.entries[id].value as Network, wanted, (object, path) => {
          const inner = this.idOf(object);
          this.items[inner] = { kind: 'inside', network: { id }, path, needs: [id] };
          this.entries[inner].watches = [];
        });
      });
    }
    for (const id of this.items.flatMap(({ needs }) => needs)) {
      const item = this.items[id];
      if (item?.kind === 'network') item.shared = true;
    }
  }

  /** Digests of the text of the functions behind a value, and of all that can be seen behind it. */
  digestsOf(value: object): { code: string; values: string } {
    const { entries } = this;
    const visibleAt = (id: number): Item => {
      entries[id].opaque ??= this.isOpaque(id);
      return entries[id].opaque ? REFUSED : this.itemAt(id);
    };
    const ids = Array.from(reach(this.idOf(value), visibleAt), ([id]) => id);
    // An item is known by its position here, which the rest of the sweep does not change.
    const positions = new Map<unknown, number>(ids.map((id, i) => [entries[id].ref, i]));
    const values = ids.map((id) => {
      const [item, entry] = [visibleAt(id), entries[id]];
      if (entry.opaque) return '';
      if (item === REFUSED) return (entry.digest ??= digestOfData(entry.value as object));
      return JSON.stringify({ ...item, needs: 0 }, (_, x) => positions.get(x) ?? asText(x));
    });
    const functions = ids.map((id) => entries[id].value).filter((x) => typeof x === 'function');
    return { code: digest(functions.map(sourceOf)), values: digest(values) };
  }

  /** The functions on the way to an item, the last one first. */
  private authorsTo(value: object, id: number): object[] {
    const route = [id, ...this.stepsBack(value, id).map(([from]) => from)];
    return route.flatMap((step) => authorOf(this.entries[step].value) ?? []);
  }

  /** The references by which `value` first gets to an item, the last one first. */
  private stepsBack(value: object, id: number): [from: number, to: number][] {
    const routes = new Map<number, number | undefined>();
    for (const [next, from] of this.reach(value)) if (routes.set(next, from).has(id)) break;
    const steps: [number, number][] = [];
    for (let from; (from = routes.get(id)) !== undefined; id = from) steps.push([from, id]);
    return steps;
  }

  /**
   * Whether it leads only into code of Node's or a package's that cannot be sent, whose state is
   * large and is not the user's. The library's own functions may hold the user's data, as a table's do.
   */
  private isOpaque(id: number): boolean {
    const value = this.entries[id].value as object;
    if (!this.isHidden(id) || (typeof value === 'function' && isLibrarys(value))) return false;
    const obstacle = this.pack(value);
    return obstacle !== undefined && this.authorsTo(value, obstacle).every(isInternal);
  }

  private isRefused(id: number): boolean {
    this.itemAt(id);
    return this.entries[id].refusal !== undefined;
  }

  private isHidden(id: number): boolean {
    const author = authorOf(this.entries[id].value);
    return author !== undefined && isInternal(author);
  }

  private reach(value: object): ReturnType<typeof reach> {
    return reach(this.idOf(value), (id) => this.itemAt(id));
  }

  private find(value: object, fits: (id: number) => boolean): number | undefined {
    for (const [id] of this.reach(value)) if (fits(id)) return id;
    return undefined;
  }

  private itemAt(id: number): Item {
    if (this.items[id]) return this.items[id];
    const { known, namespaces, allowance } = this;
    const entry = this.entries[id];
    const needs = new Set<number>();
    const refer = (value: unknown, name?: string): Ref => {
      if (Object(value) !== value && typeof value !== 'symbol') return value as Ref;
      const id = this.idOf(value as object);
      needs.add(id);
      if (name) entry.names.set(id, name);
      return this.entries[id].ref;
    };
    const watch = (...given: Entry['watches'][0]): void => void entry.watches.push(given);
    const refuse = (refusal: Refusal): void => void (entry.refusal ??= refusal);
    try {
      const packing = { known, namespaces, allowance, refer, refuse, watch };
      const description = describe(entry.value, packing);
      return (this.items[id] = { ...description, needs: [...needs] });
    } catch (error) {
      const remark = `, which cannot be read (${(error as Error).message})`;
      refuse(error instanceof Refusal ? error : new Refusal('uses', undefined, remark));
      return (this.items[id] = REFUSED);
    }
  }
}

function asText(value: unknown): unknown {
  if (value instanceof ArrayBuffer) return Buffer.from(value).toString('base64');
  const isPlain = typeof value === 'object' && !(value instanceof RegExp);
  return isPlain ? value : `${typeof value} ${value}`;
}
