// One send can serve all of a flow's pairs, so its price is split among them. Any split gives a valid
// bound. The shares move toward the pairs that use the send most.

/** No share falls below this, so that any can grow back. */
const LEAST_SHARE = 1e-6;
/** Shares move this much faster than prices. */
const SHARE_STEP = 4;

export class Shares {
  /** `byPair` has a share for each part of a send. Those of one send add up to 1. */
  constructor(
    readonly byPair: readonly Float64Array[],
    private readonly sendOf: readonly number[],
  ) {
    this.rescale();
  }

  /** `use` is the pair's sends, per update of the flow's busiest pair. */
  grow(pair: number, part: number, step: number, use: number): void {
    this.byPair[pair][part] *= 1 + SHARE_STEP * step * use;
  }

  rescale(): void {
    const { byPair, sendOf } = this;
    const totals = new Array<number>(sendOf.length).fill(0);
    for (const shares of byPair) {
      for (let part = 0; part < shares.length; part++) {
        if (shares[part] < LEAST_SHARE) shares[part] = LEAST_SHARE;
        totals[sendOf[part]] += shares[part];
      }
    }
    for (const shares of byPair) {
      for (let part = 0; part < shares.length; part++) shares[part] /= totals[sendOf[part]];
    }
  }

  /** The same shares with one part to a send, and a little of each split evenly again. */
  bySend(): Shares {
    const sends = [...new Set(this.sendOf)];
    const merged = this.byPair.map((shares) => {
      const own = new Float64Array(sends.length).fill(0.01 / this.byPair.length);
      shares.forEach((share, part) => (own[this.sendOf[part]] += share));
      return own;
    });
    return new Shares(merged, sends);
  }
}
