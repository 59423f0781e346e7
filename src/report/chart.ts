// A chart is panels, one above another, drawn as one plotly figure.
import { InputError, quote } from '../support/errors';
import { isObject } from '../support/objects';
import { sharedAxes } from './axes';
import { escapeMarkup } from './escape';
import {
  type Attributes,
  AXIS,
  completed,
  type Figure,
  FONT,
  HEADING,
  type PlainFigure,
  WIDTH,
} from './figure';
import { forPaper, type Paper } from './paper';
import { styledAlike } from './styled';

export interface Panel {
  title?: string;
  /** Of the plotting area, in pixels. */
  height: number;
  traces: Attributes[];
  /** What its numeric x is. Stacked panels with the same one line up. */
  xName?: string;
  xaxis: Attributes;
  yaxis: Attributes;
  annotations?: Attributes[];
  /** Whether it shares the x axis of the panel above. */
  linked?: boolean;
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
    const of = JSON.stringify(figure);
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
  const panels = charts.flatMap((chart) => panelsOf.get(chart)!);
  const traces = styledAlike(panels.map((panel) => panel.traces));
  return chartOf(panels.map((panel, i) => ({ ...panel, traces: traces[i] })));
}

function figureOf(panels: Panel[]): Figure {
  const gaps = panels.map(({ linked, title }, i) => {
    const above = i === 0 ? 0 : linked ? GAP.linked : GAP.apart;
    return above + (title ? GAP.title : 0);
  });
  const total = panels.reduce((sum, { height }, i) => sum + gaps[i] + height, 0);
  const data: Attributes[] = [];
  const annotations: Attributes[] = [];
  const guides: Attributes = {}; // axes and legends
  const axes = sharedAxes(panels);
  const listed = new Map<string, string>(); // the legend that each series is in
  const suffix = (i: number): string => (i === 0 ? '' : `${i + 1}`);
  let used = 0;
  panels.forEach((panel, i) => {
    const [x, y] = [`x${suffix(i)}`, `y${suffix(i)}`];
    const top = 1 - (used += gaps[i]) / total;
    const domain = [Math.max(0, 1 - (used += panel.height) / total), top];
    const { xaxis, leader } = axes[panels.findLastIndex(({ linked }, j) => j <= i && !linked)];
    guides[`xaxis${suffix(i)}`] = {
      ...AXIS,
      ...xaxis,
      anchor: y,
      ...(leader !== i && { matches: `x${suffix(leader)}` }),
      ...(panels[i + 1]?.linked && { showticklabels: false, title: undefined }),
    };
    const scale = panel.square && { scaleanchor: x };
    guides[`yaxis${suffix(i)}`] = { ...AXIS, ...panel.yaxis, anchor: x, domain, ...scale };
    // A panel has a legend of all its series, unless those above it have listed every one.
    const isNew = panel.traces.some((trace) => trace.name && !listed.has(seriesKey(trace)));
    if (isNew || i === 0) guides[`legend${suffix(i)}`] = { ...LEGEND, y: top };
    for (const trace of panel.traces) {
      const [legendgroup, showlegend] = [
        trace.name ? seriesKey(trace) : undefined,
        isNew && Boolean(trace.name),
      ];
      if (showlegend) listed.set(legendgroup!, `legend${suffix(i)}`);
      const legend = listed.get(legendgroup!) ?? 'legend';
      data.push({ showlegend, legend, legendgroup, ...trace, xaxis: x, yaxis: y });
    }
    for (const note of panel.annotations ?? []) {
      annotations.push({ xref: x, yref: y, axref: x, ayref: y, ...note });
    }
    if (panel.title) annotations.push(heading(panel.title, top));
  });
  const layout = {
    width: WIDTH,
    height: total + MARGIN.t + MARGIN.b,
    margin: { ...MARGIN },
    font: { ...FONT },
    paper_bgcolor: '#ffffff',
    plot_bgcolor: '#ffffff',
    showlegend: data.some((trace) => trace.showlegend),
    hoverlabel: { namelength: -1 },
    annotations,
    ...guides,
  };
  return { data, layout };
}

/** One name may have different colours in charts that were made apart. */
const seriesKey = ({ name, marker }: Attributes): string =>
  `${name} ${(marker as Attributes | undefined)?.color ?? ''}`;

function heading(title: string, y: number): Attributes {
  const place = { xref: 'paper', yref: 'paper', x: 0, y, xanchor: 'left', yanchor: 'bottom' };
  const text = `<b>${escapeMarkup(title)}</b>`;
  return { ...place, name: HEADING, text, align: 'left', showarrow: false, yshift: 4 };
}
