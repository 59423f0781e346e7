// One send can serve all of a flow's pairs, so its price is split among them. Any split gives a valid
// bound. The shares move toward the pairs that use the send most.

/** No share falls below this, so that any can grow back. */
const LEAST_SHARE = 1e-6;
/** Shares move this much faster than prices. */
const SHARE_STEP = 4;

export class Shares {
  /** `byPair` has a share for each send. Those of one send add up to 1. */
  constructor(readonly byPair: readonly Float64Array[]) {
    this.rescale();
  }

  /** `use` is the pair's sends, per update of the flow's busiest pair. */
  grow(pair: number, send: number, step: number, use: number): void {
    this.byPair[pair][send] *= 1 + SHARE_STEP * step * use;
  }

  rescale(): void {
    const { byPair } = this;
    const totals = new Array<number>(byPair[0].length).fill(0);
    for (const shares of byPair) {
      for (let send = 0; send < shares.length; send++) {
        if (shares[send] < LEAST_SHARE) shares[send] = LEAST_SHARE;
        totals[send] += shares[send];
      }
    }
    for (const shares of byPair) {
      for (let send = 0; send < shares.length; send++) shares[send] /= totals[send];
    }
  }

  /** The same shares, with a little of each send split evenly again. */
  loosened(): Shares {
    const { byPair } = this;
    return new Shares(byPair.map((shares) => shares.map((share) => share + 0.01 / byPair.length)));
  }
}
