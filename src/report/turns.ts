// Markers that would lie on each other take turns along x, so that every series shows.
import { extentOf } from './axes';

/** A point on the page, in pixels, with the points of other series that it lies on. */
export interface Spot {
  series: number;
  index: number;
  x: number;
  y: number;
  on: Spot[];
}

/** The place of each of these values on an axis that is so many pixels long. */
export function placeOn(all: unknown[], length: number, log?: boolean): (x: unknown) => number {
  if (all.some((x) => typeof x === 'string')) {
    const names = [...new Set(all)];
    return (x) => (length * names.indexOf(x)) / names.length;
  }
  const scale = log ? Math.log : Number;
  const [low, high] = extentOf(all, log).map(scale);
  return (x) => (length * (scale(x as number) - low)) / (high - low || 1);
}

/** Notes, in each spot's `on`, those of other series that are within `reach` on both axes. */
export function findOverlaps(spots: Spot[], reach: number): void {
  const sorted = spots.toSorted((a, b) => a.x - b.x);
  sorted.forEach((spot, i) => {
    for (let j = i - 1; j >= 0 && spot.x - sorted[j].x <= reach; j--) {
      const other = sorted[j];
      if (other.series === spot.series || !(Math.abs(other.y - spot.y) <= reach)) continue;
      spot.on.push(other);
      other.on.push(spot);
    }
  });
}

/**
 * The spots whose markers are drawn. In each column of the page, the series that has waited longest
 * goes first, and a marker is left out if it would lie on one that is drawn. A `sparse` series has
 * at most one in a column, and none if a series that it lies on has one there.
 */
export function takeTurns(spots: Spot[], width: number, sparse: boolean[]): Set<Spot> {
  const columns: Spot[][] = [];
  for (const spot of spots) (columns[Math.floor(spot.x / width)] ??= []).push(spot);
  const drawn = new Set<Spot>();
  const lastDrawn = sparse.map(() => -1);
  columns.forEach((column, here) => {
    for (const spot of column.sort((a, b) => lastDrawn[a.series] - lastDrawn[b.series])) {
      const taken = [spot, ...spot.on].some(({ series }) => lastDrawn[series] === here);
      if ((sparse[spot.series] && taken) || spot.on.some((other) => drawn.has(other))) continue;
      drawn.add(spot);
      lastDrawn[spot.series] = here;
    }
  });
  // With more series than points, some had no turn.
  const unseen = lastDrawn.map((last, i) => last < 0 && spots.find(({ series }) => series === i));
  return new Set([...drawn, ...unseen.flatMap((spot) => spot || [])]);
}
