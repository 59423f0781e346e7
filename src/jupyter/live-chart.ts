// A chart is two outputs. The first is a plain picture, which GitHub, VS Code and an untrusted
// notebook show. The second is a script, which runs only in a trusted notebook and swaps that
// picture for a live chart. It gets plotly from the kernel's folder, through Jupyter's own server.
import { asChart, type Chart } from '../report/chart';
import { DRAW, liveFigure } from '../report/render/page';
import { NotApplicableError } from '../support/errors';
import type { Bundle } from './display';
import { KERNEL } from './project';

const SCRIPT = `async (script, figure) => {
  const output = script.closest('.jp-OutputArea-child, .output_area');
  const still = output.previousElementSibling.querySelector('img');
  const config = document.getElementById('jupyter-config-data');
  const base = config ? JSON.parse(config.textContent).baseUrl : document.body.dataset.baseUrl;
  const Plotly = await (window.ageDebtPlotly ??= (async () => {
    const response = await fetch(base + 'kernelspecs/${KERNEL.name}/plotly.js');
    const module = { exports: {} };
    new Function('module', 'exports', 'define', await response.text())(module, module.exports);
    return module.exports;
  })());
  const live = document.createElement('div');
  still.after(live);
  await (${DRAW})(Plotly, live, figure);
  still.style.display = output.style.display = 'none';
}`.replace(/\n\s*/g, ' ');

export async function chartOutputs(chart: Chart): Promise<Bundle[]> {
  const png = Buffer.from(await chart.png(1).catch(notice)).toString('base64');
  const call = `(${SCRIPT})(document.currentScript, ${liveFigure(chart.figure)})`;
  const html = `<script>${call}.catch(() => delete window.ageDebtPlotly)</script>`;
  return [
    { data: { 'image/png': png, 'text/plain': '[chart]' } },
    { data: { 'text/html': html, 'text/plain': '' } },
  ];
}

/** Stands for the picture of a figure that only a browser can draw, such as a surface. */
function notice(error: unknown): Promise<Uint8Array> {
  if (!(error instanceof NotApplicableError)) throw error;
  const [title, hidden] = ['Run this cell in JupyterLab to see its chart.', { visible: false }];
  return asChart({ data: [], layout: { title, height: 120, xaxis: hidden, yaxis: hidden } }).png(1);
}
