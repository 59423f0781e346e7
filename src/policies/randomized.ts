// The optimal stationary randomized policy (Talak, Karaman and Modiano 2017). Each slot draws an
// action from one fixed mixture. If it carries a flow over link e in a share x_e of the slots, a
// pair's mean age is Σ 1/(p_e·x_e) along its route. So the best mixture minimises
//
//   Σ_t c_t / x_t,  where c_t sums w/p over the pairs that transmission t serves.
//
// Arrivals change the first hop's term, as shares.ts has it. The sum is convex.
// Frank and Wolfe's method solves it, moving weight from the mixture's worst
// action to the best of all actions, until the gap between them proves it optimal.
import { ActionSearch } from '../search/action-search';
import type { Action, Network } from '../model/network';
import type { Details, Policy } from '../model/policy';
import { withRecipe } from '../support/recipe';
import { fixedRoutes, type Hop } from '../search/routes';
import { runTask, type Task } from '../support/task';
import { linearWeights } from './requirements';
import { roundRobinSchedule } from './round-robin';
import { firstHop, type Term } from './shares';

const TOLERANCE = 1e-7;
const MOST_STEPS = 5000;

/** How fast the sum falls as a transmission's share rises from x. */
type Gain = (transmission: number, x: number) => number;

interface Share {
  action: Action;
  share: number;
}

/** The best stationary randomized policy for linear costs, along pinned or shortest routes. */
export function randomized(): Policy {
  return withRecipe<Policy>('randomized', [], async (network, { random }) => {
    const w = linearWeights(network, 'randomized');
    const c = new Float64Array(network.transmissions.length);
    const firsts: Term[][] = [];
    const hops = fixedRoutes(network);
    for (const { transmission, delivery, pairs } of hops) {
      const { arrivals, source } = network.flows[transmission.flow];
      for (const { index } of pairs) {
        c[transmission.index] += w[index] / delivery.reliability;
        if (!arrivals || transmission.sender !== source) continue;
        (firsts[transmission.index] ??= []).push(
          firstHop(arrivals, w[index], delivery.reliability),
        );
      }
    }
    const term = (t: number, x: number, key: keyof Term, plain: number): number =>
      firsts[t]?.reduce((sum, first) => sum + first[key](x), 0) ?? plain;
    const gain = (t: number, x: number): number => term(t, x, 'gain', c[t] / x ** 2);
    const { mixture, x, gap } = await runTask('Optimising', (task) =>
      bestMixture(network, c, gain, task),
    );
    const constants = network.pairs.reduce((sum, { cost }, i) => sum + cost.at(1) - w[i], 0);
    const total = c.reduce(
      (sum, own, t) => sum + (own && term(t, x[t], 'cost', (own / x[t] ** 2) * x[t])),
      0,
    );
    const known = Number.isFinite(total) && sumIsExact(network, hops);
    let sum = 0;
    const cumulative = Float64Array.from(mixture, ({ share }) => (sum += share));
    return {
      decide: () => mixture[firstAbove(cumulative, random() * sum)].action,
      choice: gap < 1e-3 ? 'exact' : 'approximate',
      details: (): Details => (known ? { expectedTotal: total + constants } : {}),
    };
  });
}

/** Whether the sum is the policy's true cost, and not only the guide that its mixture is chosen by. */
function sumIsExact({ channels, flows }: Network, hops: readonly Hop[]): boolean {
  const into = new Map(hops.map((hop) => [hop.delivery.buffer, hop]));
  const feeds = (buffer: number, hop: Hop | undefined): boolean => {
    while (hop && hop.delivery.buffer !== buffer) hop = into.get(hop.transmission.senderBuffer);
    return hop !== undefined;
  };
  // Under `single-node`, a node on the route may also hear an update that was meant for another.
  const overheard = hops.some((hop) =>
    hop.transmission.deliveries.some(({ buffer }) => {
      const own = into.get(buffer);
      return own && own.transmission !== hop.transmission && !feeds(buffer, hop);
    }),
  );
  // An update leaves a FIFO queue once any receiver has it, and the formula is for one receiver.
  const receivers = flows.map(() => 0);
  for (const { flow, sender, deliveries } of new Set(hops.map((hop) => hop.transmission))) {
    if (sender === flows[flow].source) receivers[flow] += deliveries.length;
  }
  const sharedQueue = flows.some(
    ({ arrivals }, i) => arrivals?.queue === 'fifo' && receivers[i] > 1,
  );
  return channels.length === 0 && !overheard && !sharedQueue;
}

async function bestMixture(
  network: Network,
  c: Float64Array,
  gain: Gain,
  task: Task,
): Promise<{ mixture: Share[]; x: Float64Array; gap: number }> {
  const search = new ActionSearch(network);
  const used = [...c.keys()].filter((t) => c[t] > 0);
  const x = new Float64Array(c.length);
  const slopes = new Float64Array(c.length);
  const slope = (action: Action): number =>
    action.reduce((sum, { index }) => sum + slopes[index], 0);

  // Shares in proportion to √c are already the optimum where a slot holds one transmission.
  const start = roundRobinSchedule(network).map((action) => {
    return { action, share: Math.sqrt(action.reduce((sum, { index }) => sum + c[index], 0)) };
  });
  const scale = start.reduce((sum, { share }) => sum + share, 0) || 1;
  const mixture = new Map(start.map((one) => [keyOf(one.action), one]));
  for (const one of start) {
    one.share /= scale;
    for (const { index } of one.action) x[index] += one.share;
  }

  for (let step = 0; ; step++) {
    let total = 0;
    for (const t of used) total += (slopes[t] = gain(t, x[t])) * x[t];
    const ranked = [...mixture.values()].map((one) => ({ one, slope: slope(one.action) }));
    const worst = ranked.reduce((a, b) => (b.slope < a.slope && b.one.share > 0 ? b : a)).one;
    const known = ranked.reduce((a, b) => (b.slope > a.slope ? b : a)).one.action;
    const found = search.heaviest(slopes);
    const action = slope(found) > slope(known) ? found : known;
    const gap = total > 0 ? slope(action) / total - 1 : 0;
    if (gap < TOLERANCE || step === MOST_STEPS) {
      return {
        mixture: [...mixture.values()],
        x,
        gap: search.choice === 'exact' ? gap : Infinity,
      };
    }
    if (!mixture.has(keyOf(action))) mixture.set(keyOf(action), { action, share: 0 });
    shift(worst, mixture.get(keyOf(action))!, c, gain, x);
    if (worst.share === 0) mixture.delete(keyOf(worst.action));
    await task.pause();
  }
}

/** Moves as much of one action's share to another as lowers Σ c/x, found by bisection. */
function shift(from: Share, to: Share, c: Float64Array, gain: Gain, x: Float64Array): void {
  const only = (a: Share, b: Share): number[] =>
    a.action.filter((t) => !b.action.includes(t) && c[t.index] > 0).map(({ index }) => index);
  const [losing, gaining] = [only(from, to), only(to, from)];
  const slope = (ts: number[], change: number): number =>
    ts.reduce((sum, t) => sum + gain(t, Math.max(0, x[t] + change)), 0);
  const helps = (amount: number): boolean => slope(gaining, amount) > slope(losing, -amount);
  let [low, high] = [helps(from.share) ? from.share : 0, from.share];
  for (let i = 0; i < 40 && low < high; i++) {
    const middle = (low + high) / 2;
    [low, high] = helps(middle) ? [middle, high] : [low, middle];
  }
  from.share -= low;
  to.share += low;
  for (const t of losing) x[t] -= low;
  for (const t of gaining) x[t] += low;
}

function keyOf(action: Action): string {
  return action
    .map(({ index }) => index)
    .sort((a, b) => a - b)
    .join();
}

function firstAbove(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
