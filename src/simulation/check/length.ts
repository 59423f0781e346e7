// Whether a run was long enough for its network. What it never saw cannot show in its batches, but
// the network's description tells of it.
import { lateStart } from '../../model/arrivals';
import { longestRepeat } from '../../model/channels';
import { type Cost, COST_BOUND } from '../../model/cost';
import type { Pair } from '../../model/flows';
import { pairName } from '../../model/network';
import type { Warning } from '../warnings';
import type { Prospects } from './prospects';
import { marginOf, type Run } from './run';
import { andOthers, figure, whole } from './words';

/** A link must go through about one bad spell for each batch, over all the replications. */
const FEWEST_SPELLS = 20;
/** With fewer updates than this in a replication, a pair's cost depends on where the run was cut. */
const FEWEST_UPDATES = 4;
/** Fewer slots than this, over all the replications, are too few to check. */
const FEWEST_SLOTS = 100;
/** Ages beyond a run's reach are tried in steps of this share, up to this multiple of the reach. */
const BEYOND = { step: 1 / 16, most: 4 };
/** What those ages add to a cost matters once it is this share of the cost's margin. */
const UNSEEN_SHARE = 0.1;

export function tooShort(run: Run, prospects: Prospects): Warning | undefined {
  const text =
    longRepeat(run) ??
    lateSource(run) ??
    slowChain(run, prospects) ??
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

function fewSlots({ slots, replications, history }: Run): string | undefined {
  if (slots * replications.length >= FEWEST_SLOTS || history.shape().spread === 0) return;
  return `only ${slots} slots were measured, which is too few for an interval. Run thousands`;
}

function fewUpdates({ network, pairs, slots }: Run, prospects: Prospects): string | undefined {
  const updates = ({ index }: Pair): number => pairs[index].deliveries * slots;
  const enough = Math.min(FEWEST_UPDATES, slots) - 0.5;
  const rare = network.pairs.filter((pair) => updates(pair) < enough && prospects.matters(pair));
  if (rare.length === 0) return;
  const worst = rare.reduce((a, b) => (updates(b) < updates(a) ? b : a));
  return (
    `${pairName(network, worst)} got only ${figure(updates(worst))} updates in ${whole(slots)} ` +
    `slots${andOthers(rare.length)}, which is too few to average over. Run many more slots`
  );
}

/** Ages too rare for the run to have met them may still add more to a cost than its interval allows. */
export function unseenAges(run: Run, prospects: Prospects): Warning | undefined {
  const slots = run.slots * run.replications.length;
  for (const pair of run.network.pairs) {
    const margin = marginOf(run.pairs[pair.index]);
    const stall = pair.cost.weight === undefined && margin > 0 ? prospects.stall(pair) : 0;
    if (stall === 0 || stall === 1) continue;
    // An age over `reach` need not come even once in a run of this length.
    const reach = Math.ceil(Math.log(slots) / -Math.log(stall));
    const added = costBeyond(reach, pair.cost, stall);
    if (added <= UNSEEN_SHARE * margin) continue;
    const text =
      `ages over ${whole(reach)} may never come in a run of this length, yet they add at least ` +
      `${figure(added)} to the mean cost of ${pairName(run.network, pair)}, so its interval ` +
      `cannot be trusted. Compare lowerBound(network), and run far more slots or use a gentler cost`;
    return { kind: 'rare-events', text };
  }
}

/** At least what the ages over `reach` add to the mean cost, if the age is over a with chance stallᵃ. */
function costBeyond(reach: number, cost: Cost, stall: number): number {
  const step = Math.ceil(BEYOND.step * reach);
  let [added, before] = [0, cost.at(reach)];
  for (let age = reach + step; age <= BEYOND.most * reach && before < COST_BOUND; age += step) {
    const now = cost.at(age);
    added += (now - before) * stall ** (age - 1);
    before = now;
  }
  return added;
}
