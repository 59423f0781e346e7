// One run of one policy: learning, warm-up, then the measured slots.
import { isDeterministic, type Network } from '../model/network';
import type { Scheduler } from '../model/policy';
import type { Seed } from '../support/random';
import type { Task } from '../support/task';
import type { AgeCounter } from './ages';
import { DebtWatch } from './check/debt-watch';
import { type History, PIECES_PER_BATCH } from './check/history';
import { CycleFinder } from './cycle';
import type { Measurement } from './measurement';
import { SETUP_SEED } from '../policies/set-up';
import { SlotLoop } from './slots';
import { sum } from './statistics';
import type { Tracer } from './trace';

/** A run's interval comes from the means of this many stretches of it. */
const BATCHES = 20;

export interface Observers {
  tracer?: Tracer;
  ages?: AgeCounter;
  history?: History;
}

export class Replication {
  private readonly loop: SlotLoop;
  private counter: AgeCounter | undefined;
  private cycle: CycleFinder | undefined;
  /** The slots between two pauses. It follows the clock, and no result depends on it. */
  private stride = 1;
  private plannedSlots = 0;

  constructor(
    private readonly network: Network,
    private readonly scheduler: Scheduler,
    private readonly task: Task,
    private readonly observers: Observers,
  ) {
    this.loop = new SlotLoop(network, scheduler);
  }

  async measure(
    slots: number,
    warmup: number,
    seed: Seed,
    replication: number,
  ): Promise<Measurement> {
    const { loop, scheduler } = this;
    const watch = new DebtWatch(scheduler, this.network.pairs.length);
    const first = scheduler.learningSlots?.() && !scheduler.learnsFromSeed ? SETUP_SEED : seed;
    loop.seed(first, replication);
    for (let more; (more = scheduler.learningSlots?.() ?? 0) > 0;) {
      this.plannedSlots = loop.slot + more + warmup + slots;
      await this.advance(more);
    }
    if (String(first) !== String(seed)) loop.seed(seed, replication);
    warmup += loop.slot;
    this.plannedSlots = warmup + slots;
    if (isDeterministic(this.network) && scheduler.memory) {
      this.cycle = new CycleFinder([loop.ages, ...scheduler.memory]);
    }
    await this.advance(warmup - loop.slot);
    this.startCounting(false);
    watch.start();

    const count = Math.min(BATCHES, slots);
    const lengths = Array.from({ length: count }, (_, i) => Math.floor((slots + i) / count));
    let batches: number[][] = [];
    let lateCollisions = 0;
    for (const [i, length] of lengths.entries()) {
      const collided = loop.collisions?.count ?? 0;
      await this.advanceInPieces(length);
      batches.push(loop.takeSums().map((total) => total / length));
      this.observers.history?.addBatch(batches[i], i, count);
      watch.look(i === Math.floor((count - 1) / 2));
      lateCollisions = ((loop.collisions?.count ?? 0) - collided) / length;
    }
    let costs = batches[0].map((_, p) => sum(batches.map((x, i) => x[p] * lengths[i])) / slots);

    // A repeated state repeats for ever, so one period gives the exact long-run average.
    const period = this.cycle?.period || undefined;
    if (period) {
      this.cycle = undefined;
      this.startCounting(true);
      await this.advance(period);
      costs = loop.takeSums().map((total) => total / period);
      batches = [costs];
    }
    const perSlot = (count: number): number => count / (period ?? slots);
    return {
      costs,
      batches,
      sends: Array.from(loop.sends, perSlot),
      deliveries: Array.from(loop.updates, perSlot),
      silences: loop.lastUpdate.map((slot) => loop.slot - 1 - slot),
      peaks: loop.peaks,
      targets: watch.fixedTargets(),
      debtGrowth: watch.growth(slots),
      keepsBudgets: scheduler.budgetDebts !== undefined,
      warmup,
      period,
      saturated: loop.saturated,
      idle: perSlot(loop.idleSlots),
      collisions: loop.collisions && perSlot(loop.collisions.count),
      lateCollisions,
      unstable: loop.surroundings?.unstable(loop.slot) ?? [],
      choice: scheduler.choice,
      details: scheduler.details?.(costs) ?? {},
      warnings: scheduler.warnings?.(costs) ?? [],
    };
  }

  private startCounting(afresh: boolean): void {
    this.loop.forget();
    this.counter = this.observers.ages;
    this.counter?.resume(this.loop.ages, afresh);
  }

  /** Runs a batch, and gives the history each piece of it that is completed. */
  private async advanceInPieces(slots: number): Promise<void> {
    const { loop } = this;
    const count = Math.min(PIECES_PER_BATCH, slots);
    const end = (piece: number): number => Math.round((slots * piece) / count);
    for (let piece = 0; piece < count && !this.finished(); piece++) {
      const [start, length] = [loop.slot, end(piece + 1) - end(piece)];
      await this.advance(length);
      if (loop.slot === start + length) this.observers.history?.addPiece(loop.sums, length);
    }
  }

  /** Runs so many slots, or until there is nothing more to learn from them. */
  private async advance(slots: number): Promise<void> {
    const end = this.loop.slot + slots;
    this.loop.expect(this.plannedSlots);
    while (this.loop.slot < end && !this.finished()) {
      const started = performance.now();
      const steps = Math.min(this.stride, end - this.loop.slot);
      this.steps(steps);
      const took = performance.now() - started;
      if (took > 40) this.stride = Math.ceil(steps / 2);
      else if (took < 10 && steps === this.stride) this.stride *= 2;
      await this.task.pause(Math.min(1, this.loop.slot / this.plannedSlots));
    }
  }

  private steps(count: number): void {
    const { loop, cycle, counter, scheduler } = this;
    const { tracer } = this.observers;
    if (!cycle && !counter && !tracer) return loop.run(count);
    for (let i = 0; i < count; i++) {
      loop.run(1);
      counter?.record(loop.ages);
      if (tracer && loop.slot <= this.plannedSlots) tracer.record(loop, scheduler);
      if (cycle?.repeats() && this.finished()) return;
    }
  }

  private finished(): boolean {
    return Boolean(this.cycle?.period) && this.loop.slot >= (this.observers.tracer?.lastSlot ?? 0);
  }
}
