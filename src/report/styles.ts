// A policy has one colour and one marker in every chart. The colours are Okabe and Ito's and Paul
// Tol's, chosen for colour-blind readers; the markers tell the series apart in print. No series
// has a ✖, which stands for a lost update.

export interface Style {
  color: string;
  symbol?: string;
  dash: string;
}

/** The style of each series in a figure, by its name. */
export type Styles = (name: string) => Style;

const NAMED = new Map<string, [color: string, symbol?: string]>([
  ['age-debt', ['#0072B2', 'circle']],
  ['flow-control', ['#D55E00', 'square']],
  ['gradient-descent', ['#009E73', 'diamond']],
  ['look-ahead', ['#332288', 'star-diamond']],
  ['max-weight', ['#E69F00', 'triangle-up']],
  ['whittle', ['#CC79A7', 'triangle-down']],
  ['randomized', ['#56B4E9', 'diamond-tall']],
  ['age-difference', ['#999933', 'pentagon']],
  ['mcds', ['#555555', 'cross']],
  ['round-robin', ['#888888', 'triangle-sw']],
  ['aloha', ['#CC6677', 'triangle-left']],
  ['threshold-aloha', ['#663333', 'triangle-right']],
  ['distributed', ['#117733', 'diamond-wide']],
  ['optimal', ['#000000', 'star']],
  ['planned', ['#882255', 'hexagram']],
  ['lower-bound', ['#000000']],
  ['target', ['#000000']],
  // What verdict() says of targets, as points of a region.
  ['achievable', ['#009E73', 'circle']],
  ['infeasible', ['#D55E00', 'triangle-down']],
  ['unknown', ['#888888', 'square-open']],
]);

/** For all other series, in this order. */
export const COLORS = [
  ...['#332288', '#44AA99', '#CC6677', '#663333', '#117733', '#AA4499', '#6699CC'],
  ...['#E69F00', '#999933', '#D55E00', '#555555', '#0072B2', '#882255', '#DDCC77'],
];
/** Each is passed over in a chart that has one of the policies' colours beside it, which it resembles. */
const RESEMBLES: Record<string, string[]> = {
  '#332288': ['#0072B2'],
  '#44AA99': ['#0072B2', '#009E73'],
  '#6699CC': ['#0072B2', '#56B4E9'],
  '#CC6677': ['#CC79A7'],
};
const SYMBOLS = [
  ...['triangle-left', 'triangle-right', 'circle', 'square', 'diamond', 'star', 'cross'],
  ...['triangle-up', 'diamond-tall', 'triangle-down', 'diamond-wide', 'pentagon', 'hexagon'],
  ...['triangle-ne', 'triangle-sw', 'star-triangle-up', 'hexagram', 'triangle-nw', 'triangle-se'],
];
const DASHES = ['dot', 'dashdot', 'longdash'];

/**
 * The styles of one figure's series, no two with the same marker. A variant such as
 * `age-debt (lemma 2)` or `flow-control, v=9` has its policy's colour, with an open marker and a
 * broken line.
 */
export function stylesOf(series: readonly string[]): Styles {
  const names = [...new Set(series)];
  const parsed = names.map((name) => {
    const [stem, ...rest] = name.split(/\s*[(,:]/);
    return { own: NAMED.get(stem.toLowerCase().replace(/\s+/g, '-')), variant: rest.join() };
  });
  const taken = new Set(parsed.flatMap(({ own }) => own ?? []));
  const spare = (all: string[]): string[] =>
    all.filter((x) => ![x, ...(RESEMBLES[x] ?? [])].some((alike) => taken.has(alike)));
  const [colors, symbols] = [spare(COLORS), spare(SYMBOLS)];
  const variants = new Map<unknown, number>();
  let [others, marked] = [0, 0];
  const nextSymbol = (): string => symbols[marked++ % symbols.length];
  const styles = parsed.map(({ own, variant }): Style => {
    if (!own) {
      const i = others++;
      const dash = ['solid', ...DASHES][Math.floor(i / colors.length) % 4];
      return { color: colors[i % colors.length], symbol: nextSymbol(), dash };
    }
    const [color, symbol] = own;
    if (!variant) return { color, symbol, dash: symbol ? 'solid' : 'dash' };
    const i = variants.get(own) ?? 0;
    variants.set(own, i + 1);
    const open = symbol && `${i === 0 ? symbol.replace('-open', '') : nextSymbol()}-open`;
    const dash = variant === 'theory)' ? 'solid' : DASHES[i % DASHES.length];
    return { color, symbol: open, dash };
  });
  return (name) => styles[names.indexOf(name)];
}
