// The most profitable way to bring one update to one destination, when each try takes a slot.
// By backward induction over its age, each node that holds it is worth
//
//   value(node, age) = max(value(node, age + 1), max over sends of E[best value, age + 1] - price).
//
// That follows one copy, but the nodes that it has passed keep theirs. A set of holders is worth no
// more than its best member if no action adds more to that than it costs. `cover` raises the values
// until this holds for every set and action, and only then is the profit a true upper bound.
import type { Flow } from '../../model/flows';
import type { Transmission } from '../../model/network';
import type { Occupancy } from '../../model/occupancy';
import { hopCount, shortestPaths } from '../../model/paths';

/** A transmission. Nodes are numbered by their hop count, with the source as 0. */
interface Send {
  readonly index: number;
  readonly link: number;
  readonly from: number;
  /** The youngest that an update can be at the sender. */
  readonly earliest: number;
  /** The most valuable first. */
  readonly to: { readonly node: number; readonly reliability: number }[];
  price: number;
}

/** `follow` ends when this share of an update is still on its way. */
const RARE = 1e-3;

export class RetrySearch {
  private readonly places: Map<number, number>;
  /** Per node, its hop count. */
  private readonly depths: number[];
  /** The source's sends, and the others, nearest first. */
  private readonly launches: Send[];
  private readonly relays: Send[];
  /** Per age and node: its value, and its best send. */
  private readonly values: Float64Array[] = [];
  private readonly best: (Send | undefined)[][] = [];
  /** Those of the last search. */
  private goal = 0;
  private horizon = 0;

  constructor(
    { arcs, source }: Flow,
    transmissions: readonly Transmission[],
    private readonly occupancy: Occupancy,
  ) {
    const paths = shortestPaths(arcs, source, hopCount);
    const places = (this.places = new Map([...paths.keys()].map((node, i) => [node, i])));
    this.depths = [...paths.values()].map(({ distance }) => distance);
    const sends = transmissions.map(({ link, sender, deliveries }, index) => {
      const to = deliveries.map((x) => ({
        node: places.get(x.receiver)!,
        reliability: x.reliability,
      }));
      return {
        index,
        link,
        from: places.get(sender)!,
        earliest: this.hops(sender),
        to,
        price: NaN,
      };
    });
    this.launches = sends.filter(({ from }) => from === 0);
    this.relays = sends.filter(({ from }) => from > 0).sort((a, b) => a.from - b.from);
  }

  hops(node: number): number {
    return this.depths[this.places.get(node)!];
  }

  /** Sets what each send costs this pair: a share of its whole price. */
  charge(prices: Float64Array, shares: Float64Array): void {
    for (const sends of [this.launches, this.relays]) {
      for (const send of sends) send.price = shares[send.index] * prices[send.index];
    }
  }

  /** The profit of the source's best send, or 0. `worths` is by age, and its last counts for all later. */
  profit(destination: number, worths: readonly number[], covered: boolean): number {
    const { values, best, depths } = this;
    const goal = (this.goal = this.places.get(destination)!);
    const horizon = (this.horizon = worths.length - 1);
    while (values.length <= horizon) {
      values.push(new Float64Array(depths.length));
      best.push(depths.map(() => undefined));
    }
    values[horizon].fill(0)[goal] = worths[horizon];
    this.settle(values[horizon], best[horizon].fill(undefined));
    for (let age = horizon - 1; age >= 0; age--) {
      const [now, next, choices] = [values[age], values[age + 1], best[age].fill(undefined)];
      const gainful: Send[] = [];
      now.set(next);
      for (const send of age === 0 ? this.launches : this.relays) {
        if (send.earliest > age) break;
        const added = gain(ordered(send, next), next, next[send.from]);
        if (added <= 0) continue;
        if (covered && age > 0) gainful.push(send);
        if (next[send.from] + added <= now[send.from]) continue;
        now[send.from] = next[send.from] + added;
        choices[send.from] = send;
      }
      for (const send of gainful) this.cover(send, gainful, age);
      now[goal] = worths[age];
    }
    return values[0][0];
  }

  /** Follows one copy through the last search: each send's mean tries, and by age its chance to arrive. */
  follow(): { tries: Float64Array; arrivals: number[] } {
    const { goal, horizon } = this;
    const tries = new Float64Array(this.launches.length + this.relays.length);
    const arrivals = new Array<number>(horizon + 1).fill(0);
    let chances = new Float64Array(this.depths.length).fill(1, 0, 1);
    let later = new Float64Array(chances.length);
    for (let age = 0, left = 1, arrived = 0; left > RARE * arrived && age < 4 * horizon; age++) {
      const [best, after] = [this.best[Math.min(age, horizon)], Math.min(age + 1, horizon)];
      const values = this.values[after];
      left = 0;
      for (let from = 0; from < chances.length; from++) {
        let chance = chances[from];
        if (chance === 0) continue;
        const send = best[from];
        if (send) tries[send.index] += chance;
        for (const { node, reliability } of send ? ordered(send, values).to : []) {
          if (values[node] < values[from] || values[node] === 0) break;
          later[node] += chance * reliability;
          chance *= 1 - reliability;
        }
        if (values[from] > 0) later[from] += chance;
        left += chances[from];
      }
      arrivals[after] += later[goal];
      arrived += later[goal];
      [chances, later] = [later.fill(0, goal, goal + 1), chances.fill(0)];
    }
    return { tries, arrivals };
  }

  /** At the horizon waiting is free, so a node is worth as much as lets its best send break even. */
  private settle(values: Float64Array, best: (Send | undefined)[]): void {
    for (let rising = true; rising;) {
      rising = false;
      for (let i = this.relays.length - 1; i >= 0; i--) {
        const send = ordered(this.relays[i], values);
        let [total, heard] = [-send.price, 0];
        for (const { node, reliability } of send.to) {
          if (values[node] <= values[send.from]) break;
          total += (1 - heard) * reliability * values[node];
          heard += (1 - heard) * reliability;
          if (total / heard <= values[send.from] * (1 + 1e-14)) continue;
          [values[send.from], best[send.from], rising] = [total / heard, send, true];
        }
      }
    }
  }

  /**
   * Covers the actions in which this send has the most valuable receiver, whichever node is the best
   * holder. The action's other sends add something only if this one is lost: no more than they would
   * one by one, and no more than the best of them would if it were repeated until it arrived.
   */
  private cover(send: Send, gainful: readonly Send[], age: number): void {
    const { occupancy, depths, goal } = this;
    const [now, next] = [this.values[age], this.values[age + 1]];
    const top = ({ to }: Send): number => next[to[0].node];
    occupancy.clear();
    occupancy.take(send.link);
    const backups = gainful.filter((x) => top(x) <= top(send) && occupancy.fits(x.link));
    const lost = 1 - send.to[0].reliability;
    for (let node = 1; depths[node] <= age; node++) {
      const held = next[node];
      const own = held < next[send.from] || node === goal ? 0 : gain(send, next, held);
      if (own <= 0) continue;
      let [all, best] = [0, 0];
      for (const other of backups) {
        const { reliability } = other.to[0];
        const more = lost * reliability * (top(other) - held) - other.price;
        if (more <= 0 || next[other.from] > held) continue;
        all += more;
        best = Math.max(best, more / reliability);
      }
      const holder = now[node] > now[send.from] ? node : send.from;
      now[holder] = Math.max(now[holder], held + own + Math.min(all, best));
    }
  }
}

/** Sorts the send's receivers in place. They are few, and nearly in order. */
function ordered(send: Send, values: Float64Array): Send {
  const { to } = send;
  for (let i = 1; i < to.length; i++) {
    const moved = to[i];
    let j = i;
    for (; j > 0 && values[to[j - 1].node] < values[moved.node]; j--) to[j] = to[j - 1];
    to[j] = moved;
  }
  return send;
}

/** What an ordered send adds to holders worth `held`, less its price. */
function gain({ to, price }: Send, values: Float64Array, held: number): number {
  let total = -price;
  for (let i = 0, missed = 1; i < to.length && values[to[i].node] > held; i++) {
    total += missed * to[i].reliability * (values[to[i].node] - held);
    missed *= 1 - to[i].reliability;
  }
  return total;
}
