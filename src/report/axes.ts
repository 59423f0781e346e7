// Where an axis has its ticks, and which stacked panels share an axis.
import { escapeMarkup } from './escape';
import { type Attributes, LOG_LABELS } from './figure';

/** An axis title. */
export const titled = (text: string): Attributes => ({
  title: { text: escapeMarkup(text), standoff: 8 },
});

/** The least and the largest of the values that an axis can show. */
export function extentOf(values: readonly unknown[], log?: boolean): [low: number, high: number] {
  const kept = values.filter((x): x is number => Number.isFinite(x) && (!log || Number(x) > 0));
  return [
    kept.reduce((a, b) => Math.min(a, b), Infinity),
    kept.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

/** Ticks at whole numbers for a few whole values, and at 1, 2, 5 or powers of ten on a log axis. */
export function scaleOf(values: readonly number[], log?: boolean): Attributes {
  const [low, high] = extentOf(values, log);
  if (!log) {
    const whole = values.filter(Number.isFinite).every(Number.isInteger);
    return whole && high - low <= 12 ? { dtick: 1 } : {};
  }
  const decades = Math.log10(high / low);
  // A linear axis beside it writes 1000 with no comma.
  const labels = high < 10_000 ? { tickformat: '~g' } : LOG_LABELS;
  // Over more decades, labels at 2 and 5 would collide in a column of a paper.
  if (!(decades > 2)) return { type: 'log', ...labels, ...(decades > 0.7 && { dtick: 'D2' }) };
  const dtick = Math.ceil(decades / 8);
  if (low >= 1e-3 && high < 1e6) return { type: 'log', ...labels, dtick };
  // Plotly's own powers of ten are larger than its other labels.
  const first = dtick * Math.floor(Math.log10(low) / dtick);
  const powers = Array.from(
    { length: Math.ceil(decades / dtick) + 2 },
    (_, i) => first + i * dtick,
  );
  const ticktext = powers.map((x) => `10<sup>${String(x).replace('-', '−')}</sup>`);
  return { type: 'log', tickvals: powers.map((x) => 10 ** x), ticktext };
}

/** A panel's x axis, what that shows, and the values along it. */
interface Across {
  xName?: string;
  xaxis?: Attributes;
  xs: number[];
}

/** A panel that would fill less than this share of a common axis keeps its own, as a close-up. */
const LEAST_SHARE = 0.25;

/** The x axis of each panel, and the first panel that it lines up with. Plotly finds their range. */
export function sharedAxes(panels: readonly Across[]): { xaxis: Attributes; leader: number }[] {
  const widthOf = (xs: number[], log: boolean): number => {
    const [low, high] = extentOf(xs, log);
    return log ? Math.log(high / low) : high - low;
  };
  const isLog = ({ xaxis }: Across): boolean => xaxis?.type === 'log';
  const fits = (a: Across, b: Across): boolean => {
    if (a.xName === undefined || a.xName !== b.xName || isLog(a) !== isLog(b)) return false;
    const [first, second, both] = [a.xs, b.xs, a.xs.concat(b.xs)].map((x) => widthOf(x, isLog(a)));
    return Math.min(first, second) >= LEAST_SHARE * both;
  };
  const leaders: number[] = [];
  for (const [i, panel] of panels.entries()) {
    leaders.push(leaders.find((leader) => fits(panels[leader], panel)) ?? i);
  }
  return panels.map((_, i) => {
    const owner = panels.findLastIndex(({ xaxis }, j) => j <= i && xaxis);
    const [xaxis, leader] = [panels[owner].xaxis!, leaders[owner]];
    const group = panels.filter((_, j) => leaders[j] === leader);
    if (group.length === 1) return { xaxis, leader };
    const xs = group.flatMap(({ xs }) => xs);
    return { xaxis: { title: xaxis.title, ...scaleOf(xs, isLog(group[0])) }, leader };
  });
}
