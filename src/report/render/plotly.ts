// Plotly in a jsdom window, with no browser. Every notebook waits for this once, so what a still
// picture cannot use is left out. That leans on the text of plotly's bundle, whose version is pinned.
import { readFileSync } from 'node:fs';
import { type DOMWindow, JSDOM } from 'jsdom';
import { addCanvas } from './canvas';
import { addGeometry } from './geometry';

/** The bundle's modules for WebGL and maps: about half of its 10 MB. */
const UNUSED =
  /^(stackgl_modules|build\/maplibre|src\/plots\/map\/|node_modules\/(maplibre|d3-geo|country-iso|@turf|regl|gl-text|@plotly\/regl))/;

/** In a window each use of a global is a slow look-up, so the busiest are passed as arguments. */
const GLOBALS =
  'window,document,Math,Object,Array,ArrayBuffer,DataView,Number,String,Symbol,Date,RegExp,JSON,Map,Set,isNaN,isFinite,parseFloat,Infinity,NaN,undefined';

/** It registers no kind of trace but scatter. `window.traceTypes` has a loader for each other one. */
function trimmedPlotly(): string {
  const modules = readFileSync(require.resolve('plotly.js-dist'), 'utf8').split('\n\n  // ');
  const index = modules.pop()!.replace(/Plotly\.register\(\[([^]*?)\]\)/, (_, calls: string) => {
    return `window.traceTypes = {${calls.replace(/require_(\w+)\d\(\)/g, '$1: () => $&')}}`;
  });
  return [...modules.filter((text) => !UNUSED.test(text)), index].join('\n\n  // ');
}

export function plotlyWindow(): DOMWindow {
  // The empty style tells plotly to add none of its own, which serve only the mouse.
  const page =
    '<!doctype html><style id="plotly.js-style-global" class="no-inline-styles"></style>';
  const { window } = new JSDOM(page, { runScripts: 'outside-only' });
  const getComputedStyle = (element: HTMLElement): CSSStyleDeclaration => element.style;
  // Told that images cannot be kept sharp, plotly paints a heatmap at its full size.
  const CSS = { supports: () => false };
  Object.assign(window, { CSS, TextDecoder, TextEncoder, structuredClone, getComputedStyle });
  addCanvas(window.HTMLCanvasElement);
  addGeometry(window.SVGElement);
  window.eval(`(function (${GLOBALS}) {${trimmedPlotly()}\n})(${GLOBALS})`);
  return window;
}
