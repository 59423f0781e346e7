// A back-off timer that falls with the logarithm of an index (the idea of Tripathi, Jones and
// Modiano's Fresh-CSMA). With x = gain·(level - ln index), it is minislots·(1 + x/(1 + |x|))/2, less a
// little chance to break ties. Each node finds its own level and gain, so nothing needs tuning.
import type { Random } from '../../support/random';

export interface Scale {
  level: number;
  gain: number;
}

/** The mean of the chance, in minislots. Its tail is geometric, so one of many equal timers is first. */
const JITTER = 1.5;
/** On one channel: how closely the level follows each winner, and the mean |x| that the gain keeps. */
const FOLLOW = 0.6;
const SPREAD = 0.45;
/** Under budgets a collision also wastes sends, so the timers are spread more widely. */
const SPREAD_UNDER_BUDGETS = 0.85;
/**
 * A send that is barely worth its price loses little by waiting, and a whole send by colliding. So its
 * timer moves towards a random one, by this times the share of its index that the price takes.
 */
const BLUR = 0.6;
const GAINS = { least: 0.05, first: 0.8, most: 1000, pace: 0.01 };
/** Elsewhere: how closely it follows the node's own sends, and how far above them it stays. */
const DRIFT = 0.01;
const MARGIN = 0.5;

export class Timer implements Scale {
  level: number = 0;
  gain: number = GAINS.first;
  private wins = 0;
  private readonly spread: number;

  constructor(
    private readonly minislots: number,
    private readonly random: Random,
    budgeted: boolean,
  ) {
    this.spread = budgeted ? SPREAD_UNDER_BUDGETS : SPREAD;
  }

  /** `index` is what is left after the node's price. */
  of(index: number, price: number): number {
    const x = this.gain * (this.level - Math.log(index));
    let place = (1 + x / (1 + Math.abs(x))) / 2;
    if (price > 0) place += ((BLUR * price) / (price + index)) * (this.random() - place);
    const early = -JITTER * Math.log(1 - this.random());
    return Math.max(0, Math.floor(this.minislots * place - early)) || 0;
  }

  /** Where all nodes hear every timer, they keep one scale, and zoom it in on the winners. */
  hear(timer: number): void {
    const y = (2 * (timer + 0.5)) / this.minislots - 1;
    const x = Math.max(-4, Math.min(4, y / (1 - Math.abs(y))));
    this.level -= (FOLLOW * x) / this.gain;
    const gain = this.gain * Math.exp(GAINS.pace * (1 - Math.abs(x) / this.spread));
    this.gain = Math.max(GAINS.least, Math.min(GAINS.most, gain));
  }

  /** Elsewhere that would starve a node between two busy ones, so a level follows only its own sends. */
  sent(index: number): void {
    this.level += Math.max(DRIFT, 1 / (++this.wins + 4)) * (Math.log(index) + MARGIN - this.level);
  }

  /** The two ends of a delivery meet halfway, which keeps neighbours on nearly one scale. */
  meet({ level, gain }: Scale): void {
    this.level = (this.level + level) / 2;
    this.gain = (this.gain + gain) / 2;
  }
}
