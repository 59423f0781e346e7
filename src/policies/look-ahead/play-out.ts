// Look-ahead on a star with deadlines, where an index fails because it sees one source at a time.
//
// For each of the most urgent sources, play out the next turns with that source first and the most
// urgent one in each later turn. A turn lasts until its update arrives, and is charged the slots
// overdue that its own retries and those of the turns before it are expected to cause. Send the
// first of the cheapest. docs/methods/deadlines.md has the measurements.
import type { Network } from '../../model/network';
import type { Scheduler } from '../../model/policy';
import type { Debts } from './debts';
import { type DeadlineStar, deadlineStar } from './play-out-star';

/** So many first sends are tried, each for three turns a source, up to a limit that bounds the time. */
const FIRSTS = 4;
const TURNS = { perSource: 3, most: 24 };
/** Later turns are less sure to go as played, so the last counts for about e^-DISCOUNT of the first. */
const DISCOUNT = 1.3;
/** The retries in a wait spread as its square root, so urgency allows for this many roots of the age. */
const CAUTION = 2;
/** More slots to spare than this count as this many. Retries on the weakest links seldom use them up. */
const SPARES = 128;
/** A play-out may put a light source off for ever, so the index decides while an age is past so many deadlines. */
const NEGLECT = 2;

/** The index's scheduler, with its sends chosen by playing out if the network is a star for that. */
export function playingOut(network: Network, index: Scheduler & { owed?: Debts }): Scheduler {
  const star = deadlineStar(network);
  if (!star) return index;
  const firstToSend = playOut(star, index.owed?.weights);
  return {
    ...index,
    decide(state) {
      const usual = index.decide(state);
      const neglected = star.deadlines.some((deadline, i) => state.ages[i] > NEGLECT * deadline);
      return neglected ? usual : [star.sends[firstToSend(state.ages)]];
    },
  };
}

/** Gives the source to send, by the ages. `factors` are the weights that the debts give, as they change. */
function playOut(
  { deadlines, steps, tries, loss }: DeadlineStar,
  factors?: Float64Array,
): (ages: Int32Array) => number {
  const count = deadlines.length;
  const turns = Math.min(TURNS.most, TURNS.perSource * count);
  const playing = Math.min(count, turns);
  const tables = Array.from(tries, (own) => overdueTable(own, loss, turns));
  // A slot to spare cuts a risk by about the factor `loss`, and by less over a long round of all the sources.
  const slotsPerLog = Math.sqrt(count / (1 - loss)) / -Math.log(loss);
  const bySource = (): Float64Array => new Float64Array(count);
  const [weights, leads, urgencies] = [steps.slice(), bySource(), bySource()];
  /** The most urgent sources, in order. No others would get a turn. */
  const order = new Int32Array(playing + 1);
  // In a play-out: each source's last turn in time, the first since its update, and that update's date.
  const [due, since, dated] = [new Int32Array(count), new Int32Array(count), bySource()];

  const urgency = (i: number, age: number): number => leads[i] + age + CAUTION * Math.sqrt(age);
  const charge = (i: number, turn: number): number => {
    const spare = due[i] - turn;
    const row = (turn - since[i]) * SPARES;
    return (
      weights[i] *
      (spare < 0 ? tables[i][row] - spare : tables[i][row + Math.min(spare, SPARES - 1)])
    );
  };
  const costOf = (first: number, ages: Int32Array, toBeat: number): number => {
    for (let k = 0; k < playing; k++) {
      const i = order[k];
      dated[i] = -Math.min(ages[i], deadlines[i]);
      due[i] = dated[i] + deadlines[i] - 1;
      since[i] = 0;
    }
    let cost = 0;
    let share = 1;
    for (let turn = 0, now = 0, next = first; turn < turns; turn++, share *= 1 - DISCOUNT / turns) {
      cost += share * charge(next, turn);
      if (cost >= toBeat) return cost;
      now += tries[next];
      dated[next] = now - 1;
      due[next] = turn + deadlines[next] - 1;
      since[next] = turn + 1;
      for (let k = 0, most = -Infinity; k < playing; k++) {
        const value = urgency(order[k], now - dated[order[k]]);
        if (value <= most) continue;
        most = value;
        next = order[k];
      }
    }
    for (let k = 0; k < playing; k++) cost += share * charge(order[k], turns);
    return cost;
  };

  return (ages) => {
    for (let i = 0; i < count; i++) {
      if (factors) weights[i] = steps[i] * factors[i];
      leads[i] = slotsPerLog * Math.log(weights[i]) + tries[i] - deadlines[i];
      urgencies[i] = urgency(i, Math.min(ages[i], deadlines[i]));
      let place = Math.min(i, playing);
      for (; place > 0 && urgencies[order[place - 1]] < urgencies[i]; place--)
        order[place] = order[place - 1];
      order[place] = i;
    }
    let [best, least] = [order[0], Infinity];
    for (let k = 0; k < Math.min(FIRSTS, count); k++) {
      const cost = costOf(order[k], ages, least);
      if (cost < least) [best, least] = [order[k], cost];
    }
    return best;
  };
}

/**
 * The mean slots overdue, E[(retries - spare)⁺], by the others' turns that come first and then by the
 * slots to spare. Each of those turns adds a geometric number of retries, with the ratio `loss`.
 */
export function overdueTable(tries: number, loss: number, turns: number): Float64Array {
  const table = new Float64Array((turns + 1) * SPARES);
  for (let spare = 0; spare < SPARES; spare++)
    table[spare] = tries * (1 - 1 / tries) ** (spare + 1);
  for (let at = SPARES; at < table.length; at++) {
    const before = table[at - SPARES];
    table[at] =
      at % SPARES === 0 ? before + loss / (1 - loss) : (1 - loss) * before + loss * table[at - 1];
  }
  return table;
}
