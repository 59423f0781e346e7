// Whether a run was long enough for its network. What it never saw cannot show in its batches, but
// the network's description tells of it.
import { lateStart } from '../../model/arrivals';
import { longestRepeat } from '../../model/channels';
import type { Pair } from '../../model/flows';
import { pairName } from '../../model/network';
import type { Warning } from '../warnings';
import { isGivenUp } from './long-run';
import type { Prospects } from './prospects';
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

export function tooShort(run: Run, prospects: Prospects): Warning | undefined {
  const text =
    longRepeat(run) ??
    lateSource(run) ??
    slowChain(run, prospects) ??
    slowQueue(run, prospects) ??
    fewSlots(run) ??
    fewUpdates(run, prospects);
  return text === undefined ? undefined : { kind: 'too-short', text };
}

function longRepeat({ network, slots }: Run): string | undefined {
  const repeat = longestRepeat(network.channels);
  if (repeat <= slots) return;
  return (
    `links repeat every ${repeat} slots, and only ${slots} were measured. ` +
    `Run a whole number of repeats`
  );
}

function lateSource({ network, replications }: Run): string | undefined {
  const first = lateStart(network.flows);
  if (first <= replications[0].warmup) return;
  return (
    `a source gets its first update in slot ${first}, after the warm-up, so the total includes ` +
    `the wait for it. For the long-run average, warm up past that slot`
  );
}

function slowChain(run: Run, prospects: Prospects): string | undefined {
  let slowest = { cycle: 0, link: '' };
  for (const [channel, { from, to }] of prospects.usedChannels()) {
    if (channel.kind !== 'markov' || channel.good === channel.bad) continue;
    const cycle = 1 / channel.toBad + 1 / channel.toGood;
    if (cycle === Infinity || cycle <= slowest.cycle) continue;
    slowest = { cycle, link: `${run.network.nodes[from]}–${run.network.nodes[to]}` };
  }
  const needed = (FEWEST_SPELLS * slowest.cycle) / run.replications.length;
  if (run.slots >= needed) return;
  return (
    `the link ${slowest.link} turns bad only once in ${whole(slowest.cycle)} slots, so ` +
    `${whole(run.slots)} slots see too few of its bad spells to average them. ` +
    `Run at least ${whole(needed)}`
  );
}

/** A run that happens to meet no long backlog looks settled, so the load must decide, and not the run. */
function slowQueue(
  { network, slots, replications }: Run,
  prospects: Prospects,
): string | undefined {
  const { alone, together } = prospects.backlogs();
  let slowest = { relaxation: 0, load: 0, flow: 0 };
  for (const { flows, load, variance } of [...alone, together]) {
    // A busy queue is nearly a reflected Brownian motion, which forgets its state in this many slots.
    const relaxation = (2 * variance) / (1 - load) ** 2;
    if (load >= BUSY_QUEUE.load && relaxation > slowest.relaxation) {
      slowest = { relaxation, load, flow: flows[0] };
    }
  }
  const needed = (BUSY_QUEUE.relaxations * slowest.relaxation) / replications.length;
  if (slots >= needed) return;
  return (
    `the FIFO queue at ${network.nodes[network.flows[slowest.flow].source]} is served at a load of ` +
    `${figure(slowest.load)} or more, so its backlog takes about ${whole(slowest.relaxation)} slots ` +
    `to rise and fall, and ${whole(slots)} slots are too few to average it. ` +
    `Run at least ${whole(needed)}`
  );
}

function fewSlots({ slots, replications, history }: Run): string | undefined {
  if (slots * replications.length >= FEWEST_SLOTS || history.shape().spread === 0) return;
  return `only ${slots} slots were measured, which is too few for an interval. Run thousands`;
}

function fewUpdates(run: Run, prospects: Prospects): string | undefined {
  const { network, pairs, slots } = run;
  const updates = ({ index }: Pair): number => pairs[index].deliveries * slots;
  const enough = Math.min(FEWEST_UPDATES, slots) - 0.5;
  const rare = network.pairs.filter(
    (pair) => updates(pair) < enough && prospects.matters(pair) && !isGivenUp(pair, run, prospects),
  );
  if (rare.length === 0) return;
  const worst = rare.reduce((a, b) => (updates(b) < updates(a) ? b : a));
  return (
    `${pairName(network, worst)} got only ${figure(updates(worst))} updates in ${whole(slots)} ` +
    `slots${andOthers(rare.length)}, which is too few to average over. Run many more slots`
  );
}
