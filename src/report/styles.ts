// A policy has one colour and one marker in every chart. The colours are Okabe and Ito's and Paul
// Tol's, chosen for colour-blind readers; the markers tell the series apart in print.

export interface Style {
  color: string;
  symbol?: string;
  dash: string;
}

const NAMED = new Map<string, [color: string, symbol?: string]>([
  ['age-debt', ['#0072B2', 'circle']],
  ['flow-control', ['#D55E00', 'square']],
  ['gradient-descent', ['#009E73', 'diamond']],
  ['max-weight', ['#E69F00', 'triangle-up']],
  ['whittle', ['#CC79A7', 'triangle-down']],
  ['randomized', ['#56B4E9', 'x']],
  ['age-difference', ['#999933', 'pentagon']],
  ['mcds', ['#555555', 'cross']],
  ['round-robin', ['#AAAAAA', 'hourglass']],
  ['optimal', ['#000000', 'star']],
  ['planned', ['#882255', 'hexagram']],
  ['lower-bound', ['#000000']],
  // Verdicts on targets, as points of a region.
  ['achievable', ['#009E73', 'circle']],
  ['infeasible', ['#D55E00', 'x']],
  ['unknown', ['#888888', 'square-open']],
]);

const COLORS = ['#332288', '#44AA99', '#CC6677', '#663333', '#117733', '#AA4499', '#6699CC'];
const SYMBOLS = ['triangle-left', 'triangle-right', 'hexagon', 'bowtie', 'diamond-tall'];
const DASHES = ['dot', 'dashdot', 'longdash'];

/**
 * The styles of one chart's series. A variant such as `age-debt (lemma 2)` or `flow-control, v=9`
 * has its policy's colour, with an open marker and a broken line.
 */
export function stylesOf(names: readonly string[]): Style[] {
  const variants = new Map<string, number>();
  let others = 0;
  return names.map((name) => {
    const [stem, ...rest] = name.split(/\s*[(,:]/);
    const key = stem.toLowerCase().replace(/\s+/g, '-');
    const [color, symbol] = NAMED.get(key) ?? [];
    if (!color) {
      const i = others++;
      const dash = ['solid', ...DASHES][Math.floor(i / COLORS.length) % 4];
      return { color: COLORS[i % COLORS.length], symbol: SYMBOLS[i % SYMBOLS.length], dash };
    }
    if (rest.length === 0) return { color, symbol, dash: symbol ? 'solid' : 'dash' };
    const i = variants.get(key) ?? 0;
    variants.set(key, i + 1);
    return { color, symbol: symbol && `${symbol}-open`, dash: DASHES[i % DASHES.length] };
  });
}
