// On which side of its node or link a label stands: the one where it hides the least.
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
    const [a, b] = [x * this.scale, y * this.scale];
    for (const row of [b - radius, b, b + radius]) this.take([a - radius, row], [a + radius, row]);
  }

  /** Finds a side for this text, at `gap` pixels from its place. Later labels avoid it. */
  place([x, y]: Place, text: string, gap: number): string {
    const [halfWidth, halfHeight] = [(text.length * LETTER.width) / 2, LETTER.height / 2];
    const choices = SIDES.map(([name, across, up]) => {
      const centreX = x * this.scale + across * (gap + halfWidth);
      const centreY = y * this.scale + up * (gap + halfHeight);
      const within = (margin: number): number =>
        this.taken.filter(
          ([a, b]) =>
            Math.abs(a - centreX) < halfWidth + margin &&
            Math.abs(b - centreY) < halfHeight + margin,
        ).length;
      const [left, right] = this.sides.map((side) => side * this.scale);
      const clipped = Math.max(
        0,
        left - centreX + halfWidth - OVERHANG,
        centreX + halfWidth - right - OVERHANG,
      );
      return {
        name,
        centreX,
        centreY,
        hidden: clipped + within(0) + NEAR.weight * within(NEAR.margin),
      };
    });
    const { name, centreX, centreY } = choices.reduce((a, b) => (b.hidden < a.hidden ? b : a));
    for (const row of [centreY - halfHeight, centreY, centreY + halfHeight]) {
      this.take([centreX - halfWidth, row], [centreX + halfWidth, row]);
    }
    return name;
  }

  private take([x0, y0]: Place, [x1, y1]: Place): void {
    const steps = Math.max(1, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / SPACING));
    for (let i = 0; i <= steps; i++) {
      this.taken.push([x0 + ((x1 - x0) * i) / steps, y0 + ((y1 - y0) * i) / steps]);
    }
  }
}
