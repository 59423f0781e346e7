// Plotly measures paths to put heads on arrows and labels on contours. They are made of straight
// lines and Bézier curves, in absolute coordinates.

export type Corner = [x: number, y: number];

const STEPS_IN_A_CURVE = 8;

export const numbersIn = (text: string | null): number[] =>
  (text?.match(/-?[\d.]+(e[-+]?\d+)?/g) ?? []).map(Number);

/** A path as points, each with its distance from the start. */
export function walk(path: string): { x: number; y: number; distance: number }[] {
  const points: ReturnType<typeof walk> = [];
  let start: Corner = [0, 0];
  for (const [, command, text] of path.matchAll(/([MLQCZ])([^MLQCZ]*)/g)) {
    const numbers = numbersIn(text);
    const given = numbers.flatMap((x, i): Corner[] => (i % 2 ? [] : [[x, numbers[i + 1]]]));
    const from = points.at(-1) ?? { x: 0, y: 0 };
    const curved = 'QC'.includes(command);
    const reached = curved
      ? curve([[from.x, from.y], ...given])
      : command === 'Z'
        ? [start]
        : given;
    if (command === 'M') start = given[0];
    for (const [x, y] of reached) {
      const last = points.at(-1) ?? { x, y, distance: 0 };
      const jumps = command === 'M' && x === start[0] && y === start[1];
      const step = jumps ? 0 : Math.hypot(x - last.x, y - last.y);
      points.push({ x, y, distance: last.distance + step });
    }
  }
  return points;
}

export function pointAlong(
  points: ReturnType<typeof walk>,
  length: number,
): { x: number; y: number } {
  const next = points.findIndex(({ distance }) => distance > Math.max(0, length));
  if (next < 0) return points.at(-1) ?? { x: 0, y: 0 };
  const [a, b] = [points[next - 1], points[next]];
  const share = Math.max(0, length - a.distance) / (b.distance - a.distance);
  return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
}

/** By de Casteljau's rule. */
function curve(controls: Corner[]): Corner[] {
  const at = (t: number, points: Corner[]): Corner => {
    const between = ([x, y]: Corner, i: number): Corner => [
      t * x + (1 - t) * points[i][0],
      t * y + (1 - t) * points[i][1],
    ];
    return points.length === 1 ? points[0] : at(t, points.slice(1).map(between));
  };
  return Array.from({ length: STEPS_IN_A_CURVE }, (_, i) =>
    at((i + 1) / STEPS_IN_A_CURVE, controls),
  );
}
