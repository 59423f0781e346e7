// A policy's home: the rungs that it keeps coming back to.
//
// At a price where two ways of life cost the same, such as serving a deadline and giving it up, the
// best policy may keep to whichever it starts in. A mixture hands over from one policy to the next in
// any state, so each must have one home, and find its way there from everywhere.
import type { Work } from './work';
import type { Ladder } from './ladder';
import type { PricedIteration } from './iterate';

/** Picks a home that the first state leads to. With `everywhere`, changes the actions that never lead there. */
export function leadHome(iteration: PricedIteration, everywhere: boolean, work: Work): number[] {
  const { ladder, rows } = iteration;
  let home = reachedFrom(ladder, rows, ladder.rungOf[0]);
  const homeward = new Uint8Array(rows.length);
  for (;;) {
    const last = home.at(-1)!;
    home = reachedFrom(ladder, rows, last);
    homeward.fill(0)[last] = 1;
    spread(iteration, homeward, work);
    const strays = home.filter((rung) => !homeward[rung]);
    if (strays.length === 0) break;
    home = strays;
  }
  while (everywhere && redirect(iteration, homeward, work)) spread(iteration, homeward, work);
  return home;
}

/** In the order found, starting with `start`. */
function reachedFrom({ starts, targets }: Ladder, rows: Int32Array, start: number): number[] {
  const seen = new Uint8Array(rows.length).fill(1, start, start + 1);
  const found = [start];
  for (const rung of found) {
    for (let i = starts[rows[rung]]; i < starts[rows[rung] + 1]; i++) {
      if (!seen[targets[i]]) found.push(targets[i]);
      seen[targets[i]] = 1;
    }
  }
  return found;
}

/** Marks every rung from which the policy can reach a marked one. */
function spread({ ladder, rows }: PricedIteration, marked: Uint8Array, work: Work): void {
  for (let growing = true; growing;) {
    growing = false;
    work.spend(2 * rows.length);
    for (let rung = rows.length - 1; rung >= 0; rung--) {
      if (marked[rung] || !canReach(ladder, rows[rung], marked)) continue;
      marked[rung] = 1;
      growing = true;
    }
  }
}

/** Where it costs least, gives unmarked rungs an action that can reach a marked one. False if none has. */
function redirect(iteration: PricedIteration, marked: Uint8Array, work: Work): boolean {
  const { ladder, rows } = iteration;
  const turns: { rung: number; row: number; loss: number }[] = [];
  for (let rung = 0; rung < rows.length; rung++) {
    if (marked[rung]) continue;
    for (let row = ladder.firstRow[rung]; row < ladder.firstRow[rung + 1]; row++) {
      if (!canReach(ladder, row, marked)) continue;
      turns.push({ rung, row, loss: iteration.outlook(row) - iteration.outlook(rows[rung]) });
    }
  }
  work.spend(ladder.chances.length + 20 * turns.length);
  const least = turns.reduce((low, { loss }) => Math.min(low, loss), Infinity);
  for (const { rung, row, loss } of turns) {
    // Taking all that are nearly as cheap keeps the rounds few.
    if (loss <= least + Math.abs(least)) rows[rung] = row;
  }
  return turns.length > 0;
}

function canReach({ starts, targets }: Ladder, row: number, marked: Uint8Array): boolean {
  for (let i = starts[row]; i < starts[row + 1]; i++) if (marked[targets[i]]) return true;
  return false;
}
