// Whether there is a long-run average at all. If not, the total depends on how long the run was.
import { lastChange, longestRepeat } from '../../model/channels';
import { COST_BOUND } from '../../model/cost';
import type { Pair } from '../../model/flows';
import { pairName } from '../../model/network';
import { quote } from '../../support/errors';
import { largest } from '../statistics';
import type { Warning } from '../warnings';
import type { Run } from './run';
import { andOthers, percent, whole } from './words';

/** A pair has stopped getting updates if it got none in this last share of the run, */
const SILENT_SHARE = 0.5;
/** or in this last share, if that is also so many times its usual wait. Chance gives e^-50. */
const SUDDEN = { share: 0.05, waits: 50 };
/** A shorter silence will do if it is so many times the greatest age that the pair had before. */
const UNHEARD_OF = 5;
/** A pair is starved by a jam if this share of the last slots had a collision. */
const JAMMED = 0.9;

export interface Endless extends Warning {
  /** Set if the only pairs concerned have been given up, so that the total may still settle. */
  bounded?: boolean;
}

export const SATURATED: Warning = {
  kind: 'saturated',
  text:
    `a cost reached the bound of ${COST_BOUND.toExponential()} and was counted as no more, so the ` +
    `true total is larger. Use a gentler cost, or a policy that sends that update more often`,
};

export function noLongRun(run: Run): Endless[] {
  const found = [
    neverSent(run) ?? starved(run),
    unstableQueues(run),
    changingLinks(run),
    run.replications.some(({ saturated }) => saturated) ? SATURATED : undefined,
  ];
  return found.filter((warning) => warning !== undefined);
}

function neverSent({ network, replications, slots, prospects }: Run): Warning | undefined {
  if (replications.some(({ idle }) => idle < 1)) return;
  if (!network.pairs.some((pair) => prospects.matters(pair))) return;
  const allowed = (node: number): number => (network.budgets?.[node] ?? Infinity) * slots;
  const cause = network.flows.every(({ source }) => allowed(source) < 1)
    ? 'the budgets allow less than one send in a run of this length. Run many more slots'
    : 'if it is your own, check that it returns one of network.transmissions, or an index above 0';
  return { kind: 'never-sent', text: `the policy sent nothing in any measured slot: ${cause}` };
}

/** Whether a pair is no longer served, at a cost that has stopped growing, as a missed deadline's has. */
export function isGivenUp(pair: Pair, { replications, slots, prospects }: Run): boolean {
  const silence = replications.reduce((most, x) => Math.max(most, x.silences[pair.index]), 0);
  return silence > SILENT_SHARE * slots && pair.cost.at(silence) >= prospects.ceiling(pair);
}

function starved(run: Run): Endless | undefined {
  const { network, slots, prospects } = run;
  // Links that repeat may be dead for most of each repeat.
  const repeat = longestRepeat(network.channels);
  const longest = Math.max(SILENT_SHARE * slots, repeat);
  for (const { silences, peaks, deliveries, period, lateCollisions } of run.replications) {
    if (period) continue;
    const stopped = network.pairs.filter((pair) => {
      const silence = silences[pair.index];
      const waits = silence * deliveries[pair.index];
      const long = silence > SUDDEN.share * slots && !network.dynamic;
      const unheardOf = silence > Math.max(UNHEARD_OF * peaks[pair.index], repeat);
      const sudden = waits > SUDDEN.waits && (long || unheardOf);
      return (sudden || silence > longest) && prospects.matters(pair);
    });
    if (stopped.length === 0) continue;
    const growing = stopped.filter((pair) => !isGivenUp(pair, run));
    const bounded = growing.length === 0;
    const worst = largest(bounded ? stopped : growing, ({ index }) => silences[index]);
    const seen =
      `${pairName(network, worst)} got no update in the last ${whole(silences[worst.index])} ` +
      `slots${andOthers(stopped.length)}`;
    if (lateCollisions >= JAMMED) {
      const text =
        `the channel is jammed: ${percent(lateCollisions)} of the last slots had a collision, and ` +
        `${seen}. There is no long-run average to measure: make the nodes send less often`;
      return { kind: 'jammed', text };
    }
    const text =
      `${seen}, so its age may grow for ever. Check that the policy serves it and that its links ` +
      `work. If it is only served rarely, run more slots`;
    return { kind: 'starved', text, bounded };
  }
}

function unstableQueues({ network, replications, prospects }: Run): Warning | undefined {
  const growing = replications.filter(({ unstable }) => unstable.length > 0);
  // A busy queue may fail to empty in one replication of many, and still be stable.
  const seen = 2 * growing.length >= replications.length ? growing.flatMap((x) => x.unstable) : [];
  const overloaded = prospects.overloaded();
  const flows = seen.length > 0 ? [...new Set(seen)] : overloaded;
  if (flows.length === 0) return;
  const sources = quote(flows.map((flow) => network.nodes[network.flows[flow].source]));
  const cause =
    overloaded.length > 0
      ? ': updates arrive at least as fast as any policy can send them on'
      : ', or very nearly so: updates arrived faster than they left';
  const text =
    `the FIFO queue at ${sources.replace(/^\[|\]$/g, '')} is unstable${cause}, so the total ` +
    `grows with the slots. Lower the rate of arrivals, or use queue: "latest"`;
  return { kind: 'unstable-queue', text };
}

function changingLinks({ network, replications }: Run): Warning | undefined {
  const last = lastChange(network.channels);
  if (last <= replications[0].warmup) return;
  const text =
    `links change until slot ${whole(last)} and do not repeat, so the total holds for these slots ` +
    `only. For a long-run average, give the steps a repeat, or set warmup to ${whole(last)} or more`;
  return { kind: 'changing-links', text };
}
