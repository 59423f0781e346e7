// Follows a policy's targets and debts from batch to batch.
import type { Scheduler } from '../../model/policy';

/** A debt has levelled off if less than this share of its growth came in the run's later half. */
const LEVELLED = 0.25;

export class DebtWatch {
  private readonly firstTargets: Float64Array | undefined;
  /** Per pair, 1 once its target has been seen to move. */
  private readonly moved: Uint8Array;
  private firstDebts: Float64Array | undefined;
  private middleDebts: Float64Array | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly pairs: number,
  ) {
    this.firstTargets = scheduler.targets?.slice();
    this.moved = new Uint8Array(pairs);
  }

  /** Call when the measured slots begin. */
  start(): void {
    this.firstDebts = this.scheduler.debts?.slice(0, this.pairs);
  }

  /** Call after each batch. */
  look(halfway: boolean): void {
    if (halfway) this.middleDebts = this.scheduler.debts?.slice(0, this.pairs);
    const { firstTargets, moved, pairs } = this;
    const { targets } = this.scheduler;
    if (!targets || !firstTargets) return;
    for (let i = 0; i < pairs; i++) if (targets[i] !== firstTargets[i]) moved[i] = 1;
  }

  /** The policy's targets, if it has some and they are ones to be met. */
  fixedTargets(): number[] | undefined {
    const { firstTargets } = this;
    if (this.scheduler.targetsMove || this.moved.includes(1)) return undefined;
    return firstTargets?.some(Number.isFinite) ? Array.from(firstTargets) : undefined;
  }

  /**
   * How much each pair's debt grew in a slot, where that is a passing stage. So it is 0 where the
   * target has moved in answer, and where a fixed target is being missed at a steady rate.
   */
  growth(slots: number): Float64Array | undefined {
    const { firstDebts, middleDebts, moved } = this;
    const { debts, targetsMove } = this.scheduler;
    if (!debts || !middleDebts || !this.firstTargets) return undefined;
    return firstDebts?.map((first, i) => {
      const [grown, lately] = [debts[i] - first, debts[i] - middleDebts[i]];
      const passing = targetsMove || lately < LEVELLED * grown;
      return passing && !moved[i] ? grown / slots : 0;
    });
  }
}
