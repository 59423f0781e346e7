// Measurements with times, as a reliability that steps. Each holds until the link's next one, and
// the first also holds from the start. A link measured on several channels has their mean.
import { mean } from '../simulation/statistics';
import { quote } from '../support/errors';
import { LIMITS } from '../support/limits';
import type { StepsSpec } from '../model/spec';
import { type Listing, type Sample } from './listing';
import type { TopologyOptions } from './options';
import { counted, rounded, toNumber } from './words';

type Moment = Omit<Sample, 'value'>;

const DAY = 24 * 3600;
const DATE = /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T _](\d\d):(\d\d)(:\d\d(?:\.\d+)?)?)? ?(.*)$/;
const UNITS = "It is in the times' unit: in a spreadsheet's day numbers, one second is 0.00001157";

/** A number, `13:05:00`, or a date that starts with its year. One with no zone is in UTC. */
export function timeOf({ source }: Listing, cell: unknown, place?: number, date?: string): Moment {
  const given = String(cell ?? '');
  const text = date && /^\d\d?:/.test(given) ? `${date} ${given.replace(/^\d:/, '0$&')}` : given;
  const clock = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(text)?.map(Number);
  const [, year, month, day, hour = '00', minute = '00', second = '', zone] = DATE.exec(text) ?? [];
  const iso = `${year}-${month}-${day}T${hour}:${minute}${second}${zone?.replace('UTC', '') || 'Z'}`;
  const time = year
    ? Date.parse(iso) / 1000
    : clock
      ? 3600 * clock[1] + 60 * clock[2] + clock[3]
      : toNumber(cell);
  if (Number.isFinite(time)) return { time, undated: clock !== undefined && time < DAY, place };
  const forms = 'such as 47.5, 13:05:00 or 2024-03-01 13:05:00';
  return source.fail(`expected a time, ${forms}, not ${quote(text)}`, place);
}

/**
 * Times of day cannot show a new day. One has begun if a direction's times fall by over half a
 * day, or if the file opens after a pause that long: it then goes on with the early times.
 */
function checkMidnight({ source }: Listing, ways: (readonly Sample[])[], times: number[]): void {
  if (!ways.every((way) => way.every(({ undated }) => undated))) return;
  const falls = ways.flatMap((way) => {
    const latest = new Map<string | undefined, number>();
    return way.flatMap(({ time, channel, place }) => {
      const by = (latest.get(channel) ?? time) - time;
      latest.set(channel, time);
      return by > 0 ? [{ by, place }] : [];
    });
  });
  const first = ways.find((way) => way.length > 0)![0];
  const opensLate = times.some((time, i) => time <= first.time && time - times[i - 1] > DAY / 2);
  const crossing = falls.find(({ by }) => by > DAY / 2) ?? (opensLate ? first : undefined);
  const fix = 'give the times their dates, as in 2024-03-01 23:59:50';
  if (crossing) source.fail(`the times seem to pass midnight; ${fix}`, crossing.place);
  if (falls.length === 0) return;
  const reading = 'the times are out of order, and are replayed as times of one day';
  source.note(`${reading}; if they pass midnight, ${fix}`, falls[0].place);
}

/** Makes the steps of one direction. All of a file's directions share its first time as slot 0. */
export function replayer(
  listing: Listing,
  ways: (readonly Sample[])[],
  { slotLength = 1, repeat, seen }: TopologyOptions,
): (samples: readonly Sample[]) => StepsSpec {
  const { source, channels } = listing;
  const times = [...new Set(ways.flat().map(({ time }) => time))].sort((a, b) => a - b);
  checkMidnight(listing, ways, times);
  // The allowance is for the rounding of a date's ten digits.
  const slotOf = (time: number): number =>
    Math.floor((time - times[0] + Math.abs(time) * 1e-15) / slotLength + 1e-9);
  const last = slotOf(times[times.length - 1]);
  if (last > LIMITS.slots) {
    const most = LIMITS.slots.toLocaleString('en');
    source.fail(`spans more than ${most} slots; set a longer "slotLength"`);
  }
  // The last measurement lasts as long as the one before it.
  const whole = last + Math.max(1, last - slotOf(times.at(-2) ?? times[0]));
  const period = repeat === true ? whole : repeat || undefined;
  const then = period ? `repeats every ${counted(period, 'slot')}` : 'then keeps its last values';
  const span = Number((times[times.length - 1] - times[0]).toPrecision(3));
  const reading =
    last > 0
      ? `replays measurements up to slot ${last.toLocaleString('en')}, and ${then}`
      : `every measurement falls in slot 0, so no link changes: the times span ${span}`;
  // A spreadsheet's day numbers for 2000 to 2099. A slot of over a minute was meant in seconds.
  const areDays = times[0] >= 36_526 && times.at(-1)! < 73_051 && !ways.flat()[0].undated;
  const isDoubtful = last === 0 || (areDays && slotLength > 60 / DAY);
  source.note(isDoubtful ? `${reading}, and "slotLength" is ${slotLength}. ${UNITS}` : reading);

  return (samples) => {
    const bySlot = new Map<number, Map<string | undefined, number[]>>();
    for (const { time, channel, value } of samples.toSorted((a, b) => a.time - b.time)) {
      const slot = bySlot.get(slotOf(time)) ?? new Map<string | undefined, number[]>();
      if (!slot.has(channel)) bySlot.set(slotOf(time), slot.set(channel, []));
      slot.get(channel)!.push(value);
    }
    const now = new Map<string | undefined, number>();
    const take = (slot: Map<string | undefined, number[]>): void =>
      slot.forEach((values, channel) => now.set(channel, mean(values)));
    [...bySlot.values()].reverse().forEach(take);
    const steps: number[][] = [];
    for (const [slot, measured] of bySlot) {
      if (steps.length > 0 && slot >= (period ?? Infinity)) break;
      take(measured);
      const value = rounded((mean([...now.values()]) * now.size) / (channels ?? now.size));
      if (value !== steps.at(-1)?.[1]) steps.push([steps.length > 0 ? slot : 0, value]);
    }
    return { steps, ...(period && { repeat: period }), ...(seen && { seen }) };
  };
}
