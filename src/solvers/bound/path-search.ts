// The cheapest path of each length from a flow's source (Bellman and Ford, one hop a round).
import type { Transmission } from '../../model/network';

export interface Path {
  hops: number;
  price: number;
  /** Its last step, until the next search. */
  step: number;
}

/** Deliveries are numbered within the flow, and so are nodes, with the source as 0. */
export class PathSearch {
  private readonly places: Map<number, number>;
  /** Per node, the deliveries that leave it; per delivery, its receiver. */
  private readonly leaving: number[][] = [[]];
  private readonly receivers: number[] = [];
  /** Per node: the least price found, and the step that found it. */
  private readonly least: Float64Array;
  private readonly latest: Int32Array;
  /** Per step: its delivery, the step before it, and the price so far. */
  private readonly taken: number[] = [-1];
  private readonly before: number[] = [-1];
  private readonly paid: number[] = [0];

  constructor(source: number, sends: readonly Transmission[]) {
    const places = (this.places = new Map([[source, 0]]));
    const place = (node: number): number => {
      if (!places.has(node)) places.set(node, this.leaving.push([]) - 1);
      return places.get(node)!;
    };
    for (const { sender, deliveries } of sends) {
      for (const { receiver } of deliveries) {
        this.leaving[place(sender)].push(this.receivers.push(place(receiver)) - 1);
      }
    }
    this.least = new Float64Array(places.size);
    this.latest = new Int32Array(places.size);
  }

  /** The paths that no shorter one matches in price, shortest first. */
  paths(destination: number, prices: Float64Array): Path[] {
    const { leaving, receivers, least, latest, taken, before, paid } = this;
    const goal = this.places.get(destination)!;
    const found: Path[] = [];
    least.fill(Infinity)[0] = 0;
    latest.fill(0);
    for (let hops = 1, step = 0, count = 1; step < count; hops++) {
      const round = count;
      for (; step < round; step++) {
        const deliveries = leaving[step === 0 ? 0 : receivers[taken[step]]];
        for (let i = 0; i < deliveries.length; i++) {
          const to = receivers[deliveries[i]];
          const price = paid[step] + prices[deliveries[i]];
          if (price >= least[to] || price >= least[goal]) continue;
          if (latest[to] < round) latest[to] = count++;
          taken[latest[to]] = deliveries[i];
          before[latest[to]] = step;
          paid[latest[to]] = least[to] = price;
        }
      }
      if (latest[goal] >= round) found.push({ hops, price: least[goal], step: latest[goal] });
    }
    return found;
  }

  deliveries(path: Path): number[] {
    const found: number[] = [];
    for (let { step } = path; step > 0; step = this.before[step]) found.push(this.taken[step]);
    return found;
  }
}
