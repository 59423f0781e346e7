// On which side of its node or link a label stands: the one where it hides the least.
import { largest } from '../../simulation/statistics';
import type { Place } from './placement';

/** Plotly's names for the sides, with their directions. Of equally clear sides, the first is taken. */
const SIDES: [name: string, across: number, up: number][] = [
  ['bottom center', 0, -1],
  ['top center', 0, 1],
  ['middle right', 1, 0],
  ['middle left', -1, 0],
  ['bottom right', 1, -1],
  ['top left', -1, 1],
  ['top right', 1, 1],
  ['bottom left', -1, -1],
];

/** In pixels. Labels are placed for a column of a paper, where they are most crowded. */
const PLOT_WIDTH = 250;
const LETTER = { width: 6.5, height: 12 };
const SPACING = 3;
/** How far a label can stand out at the side of the drawing and not be clipped. */
const OVERHANG = 30;
/** What is only near a label counts for less, and settles ties. */
const NEAR = { margin: 6, weight: 0.1 };

export class Labels {
  /** Points along all that is drawn, and the labels so far, in pixels. */
  private readonly taken: Place[] = [];
  private readonly scale: number;

  /** @param sides The drawing's least and largest x, in its own units. */
  constructor(private readonly sides: readonly number[]) {
    this.scale = PLOT_WIDTH / (sides[1] - sides[0]);
  }

  /** Keeps labels off the line through these places. */
  avoid(path: Place[]): void {
    const pixels = path.map(([x, y]): Place => [x * this.scale, y * this.scale]);
    pixels.slice(1).forEach((to, i) => this.take(pixels[i], to));
  }

  /** @param radius In pixels. */
  avoidDisc([x, y]: Place, radius: number): void {
    this.takeBox([x * this.scale, y * this.scale], radius, radius);
  }

  /** Finds a side for this text, at `gap` pixels from its place. Later labels avoid it. */
  place([x, y]: Place, text: string, gap: number): string {
    const [halfWidth, halfHeight] = [(text.length * LETTER.width) / 2, LETTER.height / 2];
    const [left, right] = this.sides.map((side) => side * this.scale);
    const choices = SIDES.map(([name, across, up]) => {
      const centreX = x * this.scale + across * (gap + halfWidth);
      const centreY = y * this.scale + up * (gap + halfHeight);
      const within = (margin: number): number =>
        this.taken.filter(
          ([a, b]) =>
            Math.abs(a - centreX) < halfWidth + margin &&
            Math.abs(b - centreY) < halfHeight + margin,
        ).length;
      const outside = Math.max(left - centreX + halfWidth, centreX + halfWidth - right);
      const clipped = Math.max(0, outside - OVERHANG);
      const hidden = clipped + within(0) + NEAR.weight * within(NEAR.margin);
      return { name, centreX, centreY, hidden };
    });
    const { name, centreX, centreY } = largest(choices, ({ hidden }) => -hidden);
    this.takeBox([centreX, centreY], halfWidth, halfHeight);
    return name;
  }

  private takeBox([x, y]: Place, across: number, up: number): void {
    for (const row of [y - up, y, y + up]) this.take([x - across, row], [x + across, row]);
  }

  private take([x0, y0]: Place, [x1, y1]: Place): void {
    const steps = Math.max(1, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / SPACING));
    for (let i = 0; i <= steps; i++) {
      this.taken.push([x0 + ((x1 - x0) * i) / steps, y0 + ((y1 - y0) * i) / steps]);
    }
  }
}
