// Look-ahead's constants as one vector of logs, so that a search can move them in steps.
import type { Network } from '../../model/network';
import { type Constants, CONSTANTS } from '../../policies/look-ahead/constants';

/** The size of a first step in each. */
const SPREADS = {
  launch: 0.3,
  stale: 0.7,
  branching: 0.5,
  sharpness: 0.25,
  directness: 0.5,
  aside: 0.7,
  floor: 1.2,
};
const NAMES = Object.keys(SPREADS) as (keyof typeof SPREADS)[];

/** The first step in a factor, where there are few of its kind. More of them share this reach. */
const FACTOR_SPREAD = 0.25;
const FEW_FACTORS = 8;
/** Past this many factors of a kind, noise hides the effect of each, and they are left at 1. */
const MOST_FACTORS = 100;
/** A step aside must earn less than a step forward, or an update could wander for ever. */
const MOST_ASIDE = 0.9;

export interface KnobSpace {
  spread: Float64Array;
  constantsOf(vector: Float64Array): Constants;
}

/** Besides the constants, a factor on each flow, each link's length and each buffer's cut. */
export function knobSpace({ flows, links, buffers }: Network): KnobSpace {
  const steps = ({ length }: readonly unknown[]): number[] =>
    new Array(length).fill(
      length > MOST_FACTORS ? 0 : FACTOR_SPREAD * Math.min(1, Math.sqrt(FEW_FACTORS / length)),
    );
  const spread = Float64Array.from([
    ...Object.values(SPREADS),
    ...[flows, links, buffers].flatMap(steps),
  ]);
  const constantsOf = (vector: Float64Array): Constants => {
    let end = 0;
    const next = ({ length }: readonly unknown[]): Float64Array =>
      vector.slice(end, (end += length)).map(Math.exp);
    const [factors, ofFlows, ofLinks, ofBuffers] = [NAMES, flows, links, buffers].map(next);
    const tuned = {
      ...CONSTANTS,
      links: ofLinks,
      buffers: ofBuffers.map((x, i) => x * ofFlows[buffers[i].flow]),
    };
    NAMES.forEach((name, i) => (tuned[name] *= factors[i]));
    return {
      ...tuned,
      directness: Math.min(1, tuned.directness),
      aside: Math.min(MOST_ASIDE, tuned.aside),
    };
  };
  return { spread, constantsOf };
}
