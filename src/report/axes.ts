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

interface WithAxis {
  xName?: string;
  xaxis: Attributes;
  traces: Attributes[];
}

/** A panel that would fill less than this share of a common axis keeps its own, as a close-up. */
const LEAST_SHARE = 0.25;
/** The share of a common axis that is left free at each end, for the markers there. */
const PADDING = 0.03;

/** The x axis of each panel, such that those which show the same thing line up. */
export function sharedAxes(panels: readonly WithAxis[]): { xaxis: Attributes; leader: number }[] {
  const widthOf = (...some: WithAxis[]): number => {
    const [low, high] = spanOf(some);
    return high - low;
  };
  const fits = (a: WithAxis, b: WithAxis): boolean =>
    a.xName !== undefined &&
    a.xName === b.xName &&
    a.xaxis.type === b.xaxis.type &&
    Math.min(widthOf(a), widthOf(b)) >= LEAST_SHARE * widthOf(a, b);
  const leaders: number[] = [];
  for (const [i, panel] of panels.entries()) {
    leaders.push(leaders.find((leader) => fits(panels[leader], panel)) ?? i);
  }
  return panels.map(({ xaxis }, i) => {
    const group = panels.filter((_, j) => leaders[j] === leaders[i]);
    if (group.length === 1) return { xaxis, leader: i };
    const [low, high] = spanOf(group);
    const pad = PADDING * (high - low) || 1;
    const scale = scaleOf(group.flatMap(xsOf), xaxis.type === 'log');
    return {
      xaxis: { title: xaxis.title, ...scale, range: [low - pad, high + pad] },
      leader: leaders[i],
    };
  });
}

/** Every x that a panel must have room for, the ends of its intervals too. */
function xsOf({ traces, xaxis }: WithAxis): number[] {
  const drawn = traces.flatMap((trace) => {
    const bars = trace.error_x as Record<string, number[]> | undefined;
    const xs = trace.x as number[];
    return bars ? xs.flatMap((x, i) => [x - bars.arrayminus[i], x + bars.array[i]]) : xs;
  });
  return drawn.concat((xaxis.range as number[]) ?? []);
}

/** As plotly gives a range: on a log axis, in powers of ten. */
function spanOf(panels: WithAxis[]): number[] {
  const log = panels[0].xaxis.type === 'log';
  return extentOf(panels.flatMap(xsOf), log).map((x) => (log ? Math.log10(x) : x));
}
