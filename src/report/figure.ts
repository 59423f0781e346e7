// Plotly's figures, and the look that this library gives them.
import { checkList, checkNumber } from '../support/checks';
import { InputError, quote } from '../support/errors';
import { isObject } from '../support/objects';
import { isSeries } from './frames';
import { COLORS } from './styles';

export type Attributes = Record<string, unknown>;

/** A plotly figure of a known size. */
export interface Figure {
  data: Attributes[];
  layout: Attributes & { width: number; height: number };
  config?: object;
}

/** A plotly figure as a user writes it. */
export interface PlainFigure {
  data: readonly object[];
  layout?: object;
  config?: object;
}

export const WIDTH = 800;
const LARGEST_SIDE = 10_000;
export const FONT = { family: 'DejaVu Sans, Verdana, sans-serif', size: 13, color: '#222222' };
export const AXIS = {
  showline: true,
  linecolor: '#444444',
  ticks: 'outside',
  gridcolor: '#ebebeb',
  zeroline: false,
  automargin: true,
  exponentformat: 'power',
  minexponent: 6,
};

/** Given a format, plotly labels every tick of a log axis in full and at one size. */
export const LOG_LABELS = { tickformat: ',~g' };
/** The `name` of the annotation that is a panel's title, and of the one under the chart. */
export const HEADING = 'heading';
export const NOTE = 'note';
/** The `meta` of a trace that is a thin line under the rest, such as an optimum. */
export const REFERENCE = 'reference';

/** With its traces in the order of drawing. Plotly's own `zorder` would wipe out the axes' lines. */
export function layered(figure: Figure): Figure {
  const isAbove = ({ meta }: Attributes): number => Number(meta !== REFERENCE);
  if (figure.data.every(isAbove)) return figure;
  const ranked = figure.data.map((trace, i) => ({ legendrank: i, ...trace }));
  return { ...figure, data: ranked.sort((a, b) => isAbove(a) - isAbove(b)) };
}

/** Viridis reads in grey and to colour-blind eyes. */
const SCALED = ['heatmap', 'contour', 'histogram2d', 'histogram2dcontour'];
const TITLED = { ...AXIS, title: { standoff: 8 } };
const TEMPLATE = {
  layout: { colorway: COLORS, xaxis: TITLED, yaxis: TITLED },
  data: {
    ...Object.fromEntries(SCALED.map((type) => [type, [{ colorscale: 'Viridis' }]])),
    histogram: [{ marker: { line: { color: '#ffffff', width: 0.5 } } }],
  },
};

/** A copy of a user's figure, with the library's size and look wherever it sets none. */
export function completed(plain: PlainFigure): Figure {
  checkList(plain.data, "a list of plotly's traces", ['data']);
  const { data, layout = {}, config } = JSON.parse(JSON.stringify(plain, asPlotlyReads));
  [...data, layout].forEach((part, i) => {
    const path = i < data.length ? ['data', i] : ['layout'];
    if (!isObject(part)) throw new InputError(`expected an object, not ${quote(part)}`, path);
  });
  for (const axis of Object.values(layout)) {
    if (!isObject(axis) || axis.type !== 'log') continue;
    const ownLabels = ['tickformat', 'exponentformat', 'minorloglabels'].some((key) => key in axis);
    if (!ownLabels) Object.assign(axis, LOG_LABELS);
  }
  const { width = WIDTH, height = 420 } = layout;
  const filled = {
    template: TEMPLATE,
    ...layout,
    width: checkNumber(width, ['layout', 'width'], 10, LARGEST_SIDE),
    height: checkNumber(height, ['layout', 'height'], 10, LARGEST_SIDE),
    margin: { l: 70, r: 20, t: layout.title ? 56 : 24, b: 56, ...layout.margin },
    font: { ...FONT, ...layout.font },
  };
  return { data, layout: filled, ...(config && { config }) };
}

/** Typed arrays and danfo's columns become lists. Plotly would ignore a title that is plain text. */
function asPlotlyReads(key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (isSeries(value)) return value.values;
  return key === 'title' && typeof value === 'string' ? { text: value } : value;
}
