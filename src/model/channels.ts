// A reliability that changes from slot to slot.
//
// Gilbert and Elliott's chain is good in a share toGood/(toBad + toGood) of the slots. One such link
// that is simply on or off has a mean age of 1 + toBad/(toGood·(toBad + toGood)).
import { checkChoice, checkInteger, checkKeys, checkList, checkNumber } from '../support/checks';
import { InputError, type KeyPath, quote } from '../support/errors';
import { checkProcess, meanOf, type Process } from './process';
import type { MarkovSpec, Reliability, StepsSpec } from './spec';

type Step = readonly [slot: number, reliability: number];

interface Course {
  /**
   * The one number that stands for the link, as in choosing routes: its long-run mean or, for steps
   * that do not repeat, the first above 0. It is 0 only if the link never works.
   */
  readonly nominal: number;
  /**
   * What a policy is told before the first slot. An unseen link keeps it for the whole run, so there
   * it is `nominal`: a policy that was told 0 would never try the link.
   */
  readonly told: number;
  /** Gives the reliability in each slot. */
  readonly start: Process<number>;
}

type Markov = Course & Readonly<{ kind: 'markov' } & Omit<MarkovSpec, 'seen'>>;
type Steps = Course & Readonly<{ kind: 'steps'; steps: readonly Step[]; repeat?: number }>;
type Own = Course & { readonly kind: 'own' };

export type Channel = (Markov | Steps | Own) & {
  /** Whether a policy is told the reliability in each slot. */
  readonly seen: boolean;
};

const MARKOV_KEYS = ['good', 'bad', 'toBad', 'toGood'] as const;

export function compileReliability(given: Reliability, path: KeyPath): number | Channel {
  const spec = typeof given === 'function' ? { process: given } : given;
  if (typeof spec !== 'object' || spec === null || Array.isArray(spec)) {
    return checkReliability(spec, path);
  }
  checkKeys(spec, [...MARKOV_KEYS, 'steps', 'repeat', 'process', 'seen'], path);
  const seen = checkChoice(spec.seen ?? false, [true, false], [...path, 'seen']);
  if ('process' in spec) {
    checkKeys(spec, ['process', 'seen'], path);
    const start = checkProcess(spec.process, isReliability, 'a number from 0 to 1', path);
    const mean = meanOf(start);
    return { kind: 'own', told: mean, nominal: mean, start, seen };
  }
  const stepped = 'steps' in spec || 'repeat' in spec;
  return { ...(stepped ? steps(spec as StepsSpec, path) : markov(spec, path)), seen };
}

function markov(spec: MarkovSpec, path: KeyPath): Markov {
  const [good, bad, toBad, toGood] = MARKOV_KEYS.map((key) => {
    if (spec[key] !== undefined) return checkNumber(spec[key], [...path, key], 0, 1);
    throw new InputError(`"${key}" is missing: a chain needs ${MARKOV_KEYS.join(', ')}`, path);
  });
  if (toBad + toGood === 0) {
    throw new InputError('toBad and toGood are both 0, so the link has no long-run mean', path);
  }
  const share = toGood / (toBad + toGood);
  const mean = share * good + (1 - share) * bad;
  const start: Process<number> = (random) => {
    let isGood = random() < share;
    return () => {
      if (random() < (isGood ? toBad : toGood)) isGood = !isGood;
      return isGood ? good : bad;
    };
  };
  return { kind: 'markov', good, bad, toBad, toGood, told: mean, nominal: mean, start };
}

function steps(spec: StepsSpec, path: KeyPath): Steps {
  checkKeys(spec, ['steps', 'repeat', 'seen'], path);
  checkList(spec.steps, 'a list of [slot, reliability]', [...path, 'steps']);
  let last = -1;
  const list = spec.steps.map((step, i): Step => {
    const place = [...path, 'steps', i];
    if (!Array.isArray(step) || step.length !== 2) {
      throw new InputError(`expected [slot, reliability], not ${quote(step)}`, place);
    }
    if (checkInteger(step[0], [...place, 0]) <= last) {
      throw new InputError(`slots must rise, and ${step[0]} follows ${last}`, [...place, 0]);
    }
    return [(last = step[0]), checkReliability(step[1], [...place, 1])];
  });
  if (list[0]?.[0] !== 0) throw new InputError('must start at slot 0', [...path, 'steps']);
  const { repeat } = spec;
  if (repeat !== undefined) checkInteger(repeat, [...path, 'repeat'], last + 1);

  const start: Process<number> = () => {
    let i = 0;
    return (slot) => {
      const time = repeat === undefined ? slot : slot % repeat;
      if (time < list[i][0]) i = 0;
      while (i + 1 < list.length && list[i + 1][0] <= time) i++;
      return list[i][1];
    };
  };
  const firstWorking = list.find(([, reliability]) => reliability > 0)?.[1] ?? 0;
  const nominal = repeat === undefined ? firstWorking : meanOver(list, repeat);
  const told = spec.seen && repeat === undefined ? list[0][1] : nominal;
  return { kind: 'steps', steps: list, repeat, told, nominal, start };
}

function meanOver(list: readonly Step[], repeat: number): number {
  const mean = list.reduce((sum, [slot, reliability], i) => {
    const end = list[i + 1]?.[0] ?? repeat;
    return sum + reliability * ((end - slot) / repeat);
  }, 0);
  return Math.min(1, mean); // the shares may add up to a rounding error above 1
}

/** The slot of the last step that does not repeat, or 0. Only after it is there a long run. */
export function lastChange(channels: readonly Channel[]): number {
  const once = (x: Channel): number => (x.kind === 'steps' && !x.repeat ? x.steps.at(-1)![0] : 0);
  return channels.reduce((last, channel) => Math.max(last, once(channel)), 0);
}

/** The most slots after which some link's steps repeat, or 0. */
export function longestRepeat(channels: readonly Channel[]): number {
  return channels.reduce((most, x) => Math.max(most, (x.kind === 'steps' && x.repeat) || 0), 0);
}

function isReliability(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value <= 1;
}

function checkReliability(value: unknown, path: KeyPath): number {
  if (isReliability(value)) return value;
  throw new InputError(`a reliability must be a number from 0 to 1, not ${quote(value)}`, path);
}
