// A figure at its true size in a two-column paper, so that LaTeX need not scale it.
import { sum } from '../simulation/statistics';
import { checkChoice } from '../support/checks';
import { isObject } from '../support/objects';
import {
  annotationsNamed,
  axesOf,
  fitCaptions,
  fitNote,
  widestOf,
  widthOf,
  wrap,
} from './captions';
import { type Attributes, type Figure, FONT, NOTE, REFERENCE } from './figure';

/** IEEE's widths, and how much of its height on the screen a plot keeps. */
const SIZES = {
  'one-column': { inches: 3.5, shrink: 0.6 },
  'two-column': { inches: 7.16, shrink: 0.7 },
};
export type Paper = keyof typeof SIZES;

const PIXELS_PER_INCH = 96;
const TEXT = (8 / 72) * PIXELS_PER_INCH;
const MARGIN = { l: 52, r: 8, t: 10, b: 38 };
/** For a picture with no axes, such as a network, whose labels may stand out at the sides. */
const BARE_MARGIN = { l: 20, r: 20, t: 10, b: 10 };
/** What plotly gives each entry of a legend, besides its text. */
const ENTRY = { width: 45, height: 19 };
/** Lengths of dashes and gaps, in pixels. */
const DASHES = [
  '5,2',
  '1,2',
  '6,2,1,2',
  '10,3',
  '2.5,2.5',
  '5,2,1,2,1,2',
  '1,4',
  '10,2,3,2',
  '4,5',
  '1,2,1,5',
  '14,2,1,2',
];
/** How much of its size a ring round a node keeps, and the room round a name inside a node. */
const RING = 0.8;
const PADDING = 4;
/** The width of a line that lies under the rest, such as a bound's. */
const THIN_LINE = 0.7;
const HATCHES = ['', '/', '.', '\\', '-', '+', '|'];

export function forPaper(figure: Figure, paper: Paper): Figure {
  const { inches, shrink } = SIZES[checkChoice(paper, Object.keys(SIZES) as Paper[], ['paper'])];
  // Every text takes the one size, and the serif font has no heavy cross.
  const json = JSON.stringify(figure).replaceAll('✖', '×');
  const { data, layout }: Figure = JSON.parse(json, (key, value) =>
    /font$/.test(key) && isObject(value) ? { ...value, size: TEXT } : value,
  );
  // The first series has the solid line. A thin one needs it most, unless it is a dashed bound.
  const isFaint = ({ meta, line }: Attributes): boolean =>
    meta === REFERENCE && isObject(line) && line.dash === 'solid';
  const inOrder = [...data.filter(isFaint), ...data];
  const traces = data.map((trace) => {
    const alike = inOrder.filter(({ type }) => type === trace.type);
    const names = [...new Set(alike.map((other) => other.name ?? other))];
    // The panels' legends become one, which lists each series once.
    const first = data.find((x) => x.showlegend && x.legendgroup === trace.legendgroup);
    const repeated = trace.legendgroup && trace.showlegend && first !== trace;
    const once = repeated ? { ...trace, showlegend: false } : trace;
    return inGrey(once, names.indexOf(trace.name ?? trace), shrink);
  });

  const width = inches * PIXELS_PER_INCH;
  const { t = 0, b = 0 } = (layout.margin ?? {}) as Record<string, number>;
  const axes = axesOf(layout, 'xy');
  const bare = axes.length > 0 && axes.every(({ visible }) => visible === false);
  const margin = bare ? BARE_MARGIN : MARGIN;
  const height = Math.round((layout.height - t - b) * shrink);
  const plot = fitCaptions(
    { data, layout },
    { width, plot: height, left: margin.l, right: margin.r, text: TEXT },
  );
  const rows = layout.showlegend === false ? 0 : legendRows(traces, width - margin.r);
  const heading = layout.title ? 20 + wrap(layout.title, width - 2 * margin.r, TEXT) : 0;
  const top = margin.t + (rows && 10 + rows * ENTRY.height) + heading;
  const own = layout.font as Attributes | undefined;
  const family = own?.family && own.family !== FONT.family ? own.family : 'DejaVu Serif, serif';
  for (const axis of axes) {
    Object.assign(axis, { ticklen: 3, autotickangles: [0, 90], ...axis });
    if (isObject(axis.title)) Object.assign(axis.title, { font: { size: TEXT }, standoff: 4 });
  }
  // One legend, above the plot and as wide as the figure.
  for (const key in layout) if (/^legend\d/.test(key)) delete layout[key];
  const legend = {
    ...{ orientation: 'h', traceorder: 'normal', maxheight: 10_000, font: { size: TEXT } },
    ...{ x: (2 - margin.l) / (width - margin.l - margin.r), xanchor: 'left' },
    ...{ y: 1 + 2 / plot, yanchor: 'bottom' },
  };
  const atTop = { font: { size: TEXT }, y: 1, yanchor: 'top', pad: { t: 6 } };
  const titled = isObject(layout.title) && { title: { ...layout.title, ...atTop } };
  // The note is as wide as the figure too. Names on a y axis move only the plot's left edge.
  const room = width - 2 * margin.r;
  const [note] = annotationsNamed(layout, NOTE);
  if (note) Object.assign(note, { x: 1, xanchor: 'right', width: room });
  const bottom = fitNote({ data, layout }, room, TEXT, margin.b);
  const page = { width, height: top + plot + bottom, margin: { ...margin, t: top, b: bottom } };
  const font = { ...own, family, size: TEXT, color: '#000000' };
  return { ...figure, data: traces, layout: { ...layout, ...page, font, legend, ...titled } };
}

/** Smaller marks, and a dash or a hatching of its own for each series. */
function inGrey(trace: Attributes, series: number, shrink: number): Attributes {
  const { type = 'scatter' } = trace;
  const part = (key: string): Attributes => (trace[key] ?? {}) as Attributes;
  const [marker, line] = [part('marker'), part('line')];
  const changed: Attributes = { ...trace, legend: 'legend' };
  // A network's links and rings take no hovering, and their dashes and sizes have a meaning.
  if (trace.hoverinfo === 'skip') {
    if (marker.size) changed.marker = { ...marker, size: RING * Number(marker.size) };
    return changed;
  }
  if (type === 'scatter' || type === 'scattergl') {
    const scaled = (size: unknown): unknown =>
      Array.isArray(size) ? size.map(scaled) : Number(size) * shrink;
    const dash =
      series === 0 ? 'solid' : DASHES[(series - 1) % DASHES.length].replace(/[\d.]+/g, '$&px');
    // A marker with text in it keeps room for that text.
    const inside =
      String(trace.mode).includes('text') &&
      (trace.textposition ?? 'middle center') === 'middle center';
    const size = scaled(marker.size ?? 7);
    const room = (): number => widestOf([trace.text].flat().map(String), TEXT) + PADDING;
    const fitted = inside && typeof size === 'number' ? Math.max(size, room()) : size;
    changed.marker = { ...marker, size: fitted };
    changed.line = { ...line, width: trace.meta === REFERENCE ? THIN_LINE : 1, dash };
  } else if ((type === 'bar' || type === 'histogram') && series > 0) {
    const shape = HATCHES[series % HATCHES.length];
    changed.marker = {
      pattern: { shape, size: 4, fillmode: 'overlay', fgcolor: '#ffffff', fgopacity: 1 },
      ...marker,
    };
  }
  for (const key of ['error_x', 'error_y']) {
    if (trace[key])
      changed[key] = { ...part(key), thickness: 0.7, width: part(key).width === 0 ? 0 : 2 };
  }
  if (/heatmap|contour|histogram2d/.test(String(type))) {
    const { title } = part('colorbar');
    const label = isObject(title) && { title: { side: 'right', ...title, font: { size: TEXT } } };
    changed.colorbar = { thickness: 8, xpad: 2, ypad: 0, ...part('colorbar'), ...label };
  }
  return changed;
}

/** As plotly lays a legend out: in one row if that fits, and otherwise in equal columns. */
function legendRows(data: Attributes[], room: number): number {
  const listed = data.filter(({ showlegend, z }) => showlegend ?? (data.length > 1 && !z));
  const widths = listed.map(({ name }) => ENTRY.width + widthOf(String(name ?? 'trace 0'), TEXT));
  if (sum(widths) < room) return Math.min(1, widths.length);
  return Math.ceil(widths.length / Math.max(1, Math.floor((room + 5) / Math.max(...widths))));
}
