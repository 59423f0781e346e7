// ALOHA's chances where up to m links may be used at once. They are in proportion to √c, and scaled
// to the load of least cost. The two ends of one link collide whatever m is, so their chances
// add up to 1 at most, which is the best load for one link.
import type { Transmission } from '../../model/network';
import { type Chances, perNode, silenceOf, sumBy, totalOf } from './rivals';

/** The loads tried start at this share of m, well under the best, and rise by a tenth each time. */
const LIGHTEST = 1 / 4;
const GROWTH = 1.1;
/** So many loads reach 4m. Heavier ones are tried while they help, as under very uneven weights. */
const LOADS = 30;

export function counted(
  sends: readonly Transmission[],
  c: readonly number[],
  most: number,
): Chances {
  const links = new Set(sends.map(({ link }) => link)).size;
  const clear = (chances: readonly number[]): number[] => {
    const room = links <= most ? 1 : shareWithin(most, Object.values(perNode(sends, chances)));
    return onLinks(sends, chances).map(({ oncoming }) => room * silenceOf(oncoming));
  };
  const roots = perNode(sends, c.map(Math.sqrt));
  const whole = roots.reduce((a, b) => a + b);
  let best = { chances: [] as number[], total: Infinity, step: 0 };
  for (let step = 0; step < LOADS || best.step === step - 1; step++) {
    const scale = (most * LIGHTEST * GROWTH ** step) / whole;
    const wanted = sends.map(
      ({ sender }, t) => Math.sqrt(c[t]) * Math.min(scale, 1 / roots[sender]),
    );
    const chances = onLinks(sends, wanted).map(({ both }, t) => wanted[t] / Math.max(1, both));
    const total = totalOf(c, { chances, clear });
    if (total < best.total) best = { chances, total, step };
  }
  return { chances: best.chances, clear };
}

/** Per send, the chances of a try on its link: from the other end, and from both ends added up. */
function onLinks(
  sends: readonly Transmission[],
  chances: readonly number[],
): { oncoming: number; both: number }[] {
  const directions = sends.map(({ deliveries }) => deliveries[0].direction);
  const sums = sumBy(chances, (t) => directions[t]);
  return directions.map((direction) => {
    const oncoming = sums[direction ^ 1] ?? 0;
    return { oncoming, both: oncoming + sums[direction] };
  });
}

/** The share of all tries that fall in a slot with at most `most`, given each node's chance of one. */
function shareWithin(most: number, tries: readonly number[]): number {
  if (tries.length <= most) return 1;
  // The chances of 0, 1, … senders among the nodes so far.
  const senders = new Float64Array(most + 1).fill(1, 0, 1);
  let load = 0;
  for (const chance of tries) {
    const x = Math.min(1, chance);
    for (let k = most; k > 0; k--) senders[k] = senders[k] * (1 - x) + senders[k - 1] * x;
    senders[0] *= 1 - x;
    load += x;
  }
  return senders.reduce((sum, p, k) => sum + k * p, 0) / load;
}
