// A chart is panels, one above another, drawn as one plotly figure.
import { InputError, quote } from '../support/errors';
import { isObject } from '../support/objects';
import { sharedAxes } from './axes';
import { fitNote } from './captions';
import { escapeMarkup } from './escape';
import {
  type Attributes,
  AXIS,
  completed,
  type Figure,
  FONT,
  HEADING,
  layered,
  NOTE,
  type PlainFigure,
  WIDTH,
} from './figure';
import { forPaper, type Paper } from './paper';
import { type Styles, stylesOf } from './styles';
import { keyTo } from './wording';

export interface Panel {
  title?: string;
  /** Of the plotting area, in pixels. */
  height: number;
  /** The names that `draw` needs styles for. These are chosen for all the panels at once. */
  series: readonly string[];
  draw(styleOf: Styles): Attributes[];
  /** What its numeric x is. Stacked panels with the same one line up. */
  xName?: string;
  /** Without one, it shares that of the panel above. */
  xaxis?: Attributes;
  yaxis: Attributes;
  /** Under the chart: what replaces the key to error bars and markers, and what follows any key. */
  note?: string;
  cautions?: string[];
  /** Whether a unit is as long on both axes. */
  square?: boolean;
}

export interface Chart {
  /** Plotly's `data` and `layout`. Change them to restyle the chart before showing or saving it. */
  readonly figure: Figure;
  svg(): Promise<string>;
  /** @param scale Pixels for each of the chart's. Default 2. */
  png(scale?: number): Promise<Uint8Array>;
  /** Vector, with its font embedded. */
  pdf(): Promise<Uint8Array>;
  /** A live page that needs no network. */
  html(): Promise<string>;
  /** A copy at its true width in a paper, with 8 pt serif text and lines that differ in grey. */
  paper(width: Paper): Chart;
}

const MARGIN = { l: 70, r: 20, t: 16, b: 56 };
const GAP = { linked: 22, apart: 66, title: 26 };
const NOTE_TEXT = { size: 12, room: 540 };
const LEGEND = { x: 1.02, xanchor: 'left', yanchor: 'top', tracegroupgap: 0, font: { size: 12 } };

const panelsOf = new WeakMap<Chart, Panel[]>();

export function chartOf(panels: Panel[]): Chart {
  const chart = drawable(figureOf(panels));
  panelsOf.set(chart, panels);
  return chart;
}

export const isChart = (thing: unknown): thing is Chart =>
  isObject(thing) && 'figure' in thing && 'png' in thing;

/** Whether it is plotly's `{ data, layout }`, and not some other record with a key `data`. */
export function isFigure(thing: unknown): thing is PlainFigure {
  if (!isObject(thing) || !Array.isArray(thing.data)) return false;
  const isTrace = (x: unknown): boolean =>
    isObject(x) && ['x', 'y', 'z', 'values', 'r'].some((key) => typeof x[key] === 'object');
  const known = Object.keys(thing).every((key) => ['data', 'layout', 'config'].includes(key));
  return known && (isObject(thing.layout) || thing.data.some(isTrace));
}

export function asChart(thing: Chart | PlainFigure): Chart {
  if (isChart(thing)) return thing;
  if (isObject(thing) && 'data' in thing) return drawable(completed(thing));
  const expected = "a chart, or plotly's { data, layout }";
  throw new InputError(`expected ${expected}, not ${quote(thing)}`, ['chart']);
}

function drawable(figure: Figure): Chart {
  // Drawing is slow, and a notebook asks for the same picture to show it and to save it.
  let drawn: { of: string; svg: Promise<string> } | undefined;
  const svg = (): Promise<string> => {
    const of = JSON.stringify(layered(figure));
    if (drawn?.of !== of) drawn = { of, svg: import('./render/svg.js').then((x) => x.toSvg(of)) };
    return drawn.svg;
  };
  return {
    figure,
    svg,
    png: async (scale = 2) => (await import('./render/png.js')).toPng(await svg(), scale),
    pdf: async () => (await import('./render/pdf.js')).toPdf(await svg(), figure.layout),
    html: async () => (await import('./render/page.js')).toPage(figure),
    paper: (width) => drawable(forPaper(figure, width)),
  };
}

/**
 * Several charts as one, top to bottom. Those with the same label on x line up.
 * @example stack(networkChart(network), ageChart(trace))
 */
export function stack(...charts: Chart[]): Chart {
  if (charts.length === 0 || !charts.every((chart) => panelsOf.has(chart))) {
    throw new InputError('expected one or more charts, as lineChart() returns');
  }
  return chartOf(charts.flatMap((chart) => panelsOf.get(chart)!));
}

function figureOf(given: Panel[]): Figure {
  const styleOf = stylesOf(given.flatMap(({ series }) => series));
  const panels = given.map((panel) => {
    const traces = panel.draw(styleOf);
    return { ...panel, traces, xs: traces.flatMap(({ x }) => x as number[]) };
  });
  const gaps = panels.map(({ xaxis, title }, i) => {
    const above = i === 0 ? 0 : xaxis ? GAP.apart : GAP.linked;
    return above + (title ? GAP.title : 0);
  });
  const total = panels.reduce((sum, { height }, i) => sum + gaps[i] + height, 0);
  const data: Attributes[] = [];
  const annotations: Attributes[] = [];
  const guides: Attributes = {}; // axes and legends
  const axes = sharedAxes(panels);
  const listed = new Map<unknown, string>(); // the legend that each series is in
  const suffix = (i: number): string => (i === 0 ? '' : `${i + 1}`);
  let used = 0;
  panels.forEach((panel, i) => {
    const [x, y] = [`x${suffix(i)}`, `y${suffix(i)}`];
    const top = 1 - (used += gaps[i]) / total;
    const domain = [Math.max(0, 1 - (used += panel.height) / total), top];
    const { xaxis, leader } = axes[i];
    guides[`xaxis${suffix(i)}`] = {
      ...AXIS,
      ...xaxis,
      anchor: y,
      ...(leader !== i && { matches: `x${suffix(leader)}` }),
      ...(panels[i + 1] && !panels[i + 1].xaxis && { showticklabels: false, title: undefined }),
    };
    const scale = panel.square && { scaleanchor: x };
    guides[`yaxis${suffix(i)}`] = { ...AXIS, ...panel.yaxis, anchor: x, domain, ...scale };
    // A panel has a legend of all its series, unless those above it have listed every one.
    const isNew = panel.traces.some(({ name }) => name && !listed.has(name));
    if (isNew || i === 0) guides[`legend${suffix(i)}`] = { ...LEGEND, y: top };
    for (const trace of panel.traces) {
      const showlegend = isNew && Boolean(trace.name);
      if (showlegend) listed.set(trace.name, `legend${suffix(i)}`);
      const legend = listed.get(trace.name) ?? 'legend';
      data.push({ showlegend, legend, legendgroup: trace.name, ...trace, xaxis: x, yaxis: y });
    }
    if (panel.title) annotations.push(heading(panel.title, top));
  });
  const keys = panels.flatMap(({ note, traces }) => note ?? keyTo(traces)).filter(Boolean);
  const notes = new Set([...keys, ...panels.flatMap(({ cautions = [] }) => cautions)]);
  if (notes.size > 0) annotations.push(footnote([...notes]));
  const layout = {
    width: WIDTH,
    height: 0,
    margin: { ...MARGIN },
    font: { ...FONT },
    paper_bgcolor: '#ffffff',
    plot_bgcolor: '#ffffff',
    showlegend: data.some((trace) => trace.showlegend),
    hoverlabel: { namelength: -1 },
    annotations,
    ...guides,
  };
  layout.margin.b = fitNote({ data, layout }, NOTE_TEXT.room, NOTE_TEXT.size, MARGIN.b);
  layout.height = MARGIN.t + total + layout.margin.b;
  return { data, layout };
}

const PLAIN_TEXT = {
  xref: 'paper',
  yref: 'paper',
  x: 0,
  xanchor: 'left',
  align: 'left',
  showarrow: false,
};

function heading(title: string, y: number): Attributes {
  const text = `<b>${escapeMarkup(title)}</b>`;
  return { ...PLAIN_TEXT, name: HEADING, text, y, yanchor: 'bottom', yshift: 4 };
}

function footnote(sentences: string[]): Attributes {
  const [text, font] = [sentences.map(escapeMarkup).join('<br>'), { size: NOTE_TEXT.size }];
  return { ...PLAIN_TEXT, name: NOTE, text, y: 0, yanchor: 'top', font };
}
