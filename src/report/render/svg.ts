// Plotly draws in a jsdom window, with no browser.
import { readFileSync } from 'node:fs';
import { type DOMWindow, JSDOM } from 'jsdom';
import { addGeometry } from './geometry';

let shared: DOMWindow | undefined;

function plotlyWindow(): DOMWindow {
  const { window } = new JSDOM('<!doctype html><body></body>', { runScripts: 'outside-only' });
  window.URL.createObjectURL = () => '';
  window.HTMLCanvasElement.prototype.getContext = () => null;
  Object.assign(window, { TextDecoder, TextEncoder, structuredClone });
  addGeometry(window.SVGElement);
  window.eval(readFileSync(require.resolve('plotly.js-dist'), 'utf8'));
  return window;
}

/** Draws a figure, given as JSON. The same figure gives the same bytes. */
export async function toSvg(json: string): Promise<string> {
  const window = (shared ??= plotlyWindow());
  const { Plotly, document } = window;
  // Plotly takes only the window's own objects for plain ones.
  const figure = window.JSON.parse(json);
  figure.config = window.JSON.parse('{ "staticPlot": true }');
  figure.data.forEach((trace: { uid?: string }, i: number) => (trace.uid ??= `t${i}`));
  const plot = document.body.appendChild(document.createElement('div'));
  try {
    const { _fullLayout } = await Plotly.newPlot(plot, figure);
    const svg: string = Plotly.Snapshot.toSVG(plot, 'svg');
    // The plot's random id is in the names of its clip paths.
    const id = new RegExp(`((?:id="|#)[a-z]+[0-9]*-?)${_fullLayout._uid}`, 'g');
    return `${svg.replace(id, '$1chart')}\n`;
  } finally {
    Plotly.purge(plot);
    plot.remove();
  }
}
