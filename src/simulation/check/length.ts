// Whether a run was long enough for its network. What it never saw cannot show in its batches, but
// the network's description tells of it.
import { lateStart } from '../../model/arrivals';
import { longestRepeat } from '../../model/channels';
import type { Pair } from '../../model/flows';
import { isDeterministic, pairName } from '../../model/network';
import { largest } from '../statistics';
import type { Warning } from '../warnings';
import { isGivenUp } from './long-run';
import type { Run } from './run';
import { andOthers, figure, whole } from './words';

/** A link must go through about one bad spell for each batch, over all the replications. */
const FEWEST_SPELLS = 20;
/** With fewer updates than this in a replication, a pair's cost depends on where the run was cut. */
const FEWEST_UPDATES = 4;
/** Fewer slots than this, over all the replications, are too few to check. */
const FEWEST_SLOTS = 100;
/** From this load, a queue needs so many relaxation times. Its mean then has a standard error of 10%. */
const BUSY_QUEUE = { load: 0.8, relaxations: 100 };
/**
 * A policy that keeps a budget starts by saving against bad luck, which raises the cost. So a node
 * that spends this `share` of its budget needs so many sends, and more where nodes relay: most of
 * all if they also contend, as a source then cannot see its relays' prices.
 */
const FEWEST_SENDS = { share: 0.8, direct: 5000, relayed: 10_000, contended: 40_000 };

/** The slots that something in the network needs in each replication, and why. */
type Need = [slots: number, reason: string];

export function tooShort(run: Run): Warning | undefined {
  const text = lateSource(run) ?? fewSlots(run) ?? fewUpdates(run);
  return text === undefined ? undefined : { kind: 'too-short', text };
}

function lateSource({ network, replications }: Run): string | undefined {
  const first = lateStart(network.flows);
  if (first <= replications[0].warmup) return;
  return (
    `a source gets its first update in slot ${whole(first)}, after the warm-up, so the total ` +
    `includes the wait for it. To leave that out, set warmup to ${whole(first)} or more`
  );
}

/** Only the greatest need is told, so that the length that it asks for meets them all. */
function fewSlots(run: Run): string | undefined {
  const { network, slots, replications, history } = run;
  const repeat = longestRepeat(network.channels);
  const pooled: Need[] = [
    [history.shape().spread > 0 ? FEWEST_SLOTS : 0, 'an interval rests on many samples'],
    ...slowChains(run),
    ...slowQueues(run),
  ];
  const needs: Need[] = [
    [repeat, `links repeat every ${whole(repeat)} slots, and a run should cover whole repeats`],
    ...smallBudgets(run),
    ...pooled.map(([all, reason]): Need => [all / replications.length, reason]),
  ];
  const [needed, reason] = largest(needs, ([needed]) => needed);
  if (slots >= needed) return;
  return (
    `the run is too short for a sound interval, as ${reason}. ` +
    `Run at least ${whole(Math.ceil(needed))} slots, not ${whole(slots)}`
  );
}

function slowChains({ network: { nodes }, prospects }: Run): Need[] {
  return [...prospects.usedChannels()].flatMap(([channel, { from, to }]): Need[] => {
    if (channel.kind !== 'markov' || channel.good === channel.bad) return [];
    const cycle = 1 / channel.toBad + 1 / channel.toGood;
    const reason = `the link ${nodes[from]}–${nodes[to]} turns bad only once in ${whole(cycle)} slots`;
    return cycle < Infinity ? [[FEWEST_SPELLS * cycle, reason]] : [];
  });
}

/** A run that happens to meet no long backlog looks settled, so the load must decide, and not the run. */
function slowQueues({ network, prospects }: Run): Need[] {
  const { alone, together } = prospects.backlogs();
  const busy = [...alone, together].filter(
    ({ load, variance }) => load >= BUSY_QUEUE.load && variance > 0,
  );
  return busy.map(({ flows, load, variance }) => {
    // A busy queue is nearly a reflected Brownian motion, which forgets its state in this many slots.
    const relaxation = (2 * variance) / (1 - load) ** 2;
    const reason =
      `the FIFO queue at ${network.nodes[network.flows[flows[0]].source]} is busy at least ` +
      `${figure(100 * load)}% of the time, so it takes about ${whole(relaxation)} slots to fill and empty`;
    return [BUSY_QUEUE.relaxations * relaxation, reason];
  });
}

function smallBudgets({ network, replications, sends, policyDraws }: Run): Need[] {
  const { budgets, nodes, flows, transmissions } = network;
  if (!budgets || !replications[0].keepsBudgets || (isDeterministic(network) && !policyDraws))
    return [];
  const relayed = transmissions.some(({ flow, sender }) => sender !== flows[flow].source);
  const withRelays = replications[0].collisions === undefined ? 'relayed' : 'contended';
  // Replications narrow the interval and leave the bias, so many of them need longer runs.
  const fewest =
    FEWEST_SENDS[relayed ? withRelays : 'direct'] * Math.max(1, replications.length / 2);
  return budgets.flatMap((budget, node): Need[] => {
    const reason = `the policy takes about ${whole(fewest)} sends to settle on how to spend the budget of node ${nodes[node]}`;
    return sends[node] > FEWEST_SENDS.share * budget ? [[fewest / budget, reason]] : [];
  });
}

function fewUpdates(run: Run): string | undefined {
  const { network, pairs, slots, prospects } = run;
  const updates = ({ index }: Pair): number => pairs[index].deliveries * slots;
  const enough = Math.min(FEWEST_UPDATES, slots) - 0.5;
  const rare = network.pairs.filter(
    (pair) => updates(pair) < enough && prospects.matters(pair) && !isGivenUp(pair, run),
  );
  if (rare.length === 0) return;
  const worst = largest(rare, (pair) => -updates(pair));
  return (
    `${pairName(network, worst)} got only ${figure(updates(worst))} updates in ${whole(slots)} ` +
    `slots${andOthers(rare.length)}, which is too few to average over. Run many more slots`
  );
}
