// Charts of every kind, live in real JupyterLab in a window 900 px wide.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { newPage, openNotebook, runAll, startBrowser, startLab } from './support/lab.mjs';
import { CLI, readJson, ROOT, scratch } from './support/machine.mjs';

const CELLS = {
  start: `import * as lib from 'age-debt';
    const z = [0, 1, 2].map((i) => [0, 1, 2].map((j) => 10 * i + j));
    const bursty = { good: 0.9, bad: 0.1, toBad: 0.1, toGood: 0.1 };
    const net = lib.star({ reliabilities: [0.8, bursty], arrivals: [{ rate: 0.3 }, undefined] });
    const both = () => ({ contends: true, decide: ({ slot }) => net.transmissions.slice(slot % 3) });
    const run = await lib.simulate(net, both, { slots: 500, trace: true, ages: true });`,
  heatmap: `await lib.saveFigure('heat', { data: [{ type: 'heatmap', z }], formats: ['html'] });
    ({ data: [{ type: 'heatmap', z }] })`,
  contour: `await lib.show({ data: [{ type: 'contour', z, contours: { showlabels: true } }] })`,
  box: `await lib.show({ data: z.map((y) => ({ type: 'box', y })), layout: { title: 'Boxes' } })`,
  histogram: `await lib.show({ data: [{ type: 'histogram', x: z.flat() }], layout: {} })`,
  twelve: `lib.lineChart([...Array(48).keys()].map((i) =>
    ({ policy: 'policy number ' + (i >> 2), n: i % 2, seed: i & 2, total: i })), { x: 'n' })`,
  network: 'net',
  schedule: 'lib.scheduleChart(run, { to: 20 })',
  tail: `lib.ageHistogram(run, { tail: true }).paper('one-column')`,
  result: `({ ...run, warnings: ['mind this'] })`,
};

let folder, lab, browser, page;
before(async () => {
  folder = scratch();
  const { metadata } = readJson(ROOT, 'notebooks', 'start-here.ipynb');
  const cells = Object.entries(CELLS).map(([id, source]) => {
    return { cell_type: 'code', id, metadata: {}, source, execution_count: null, outputs: [] };
  });
  const notebook = { cells, metadata, nbformat: 4, nbformat_minor: 5 };
  writeFileSync(join(folder, 'charts.ipynb'), JSON.stringify(notebook));
  lab = await startLab([process.execPath, CLI, 'lab'], folder);
  browser = await startBrowser();
  page = await openNotebook(browser, lab, 'charts.ipynb', 7000);
  await page.setViewportSize({ width: 900, height: 7000 });
  await runAll(page);
  await page.waitForFunction(() => document.querySelectorAll('.js-plotly-plot').length === 8);
});
after(async () => {
  await browser?.close();
  await lab?.stop();
});

const cell = (name) => page.locator('.jp-Cell').nth(Object.keys(CELLS).indexOf(name));
const texts = (name, selector) => cell(name).locator(selector).allTextContents();

test("plotly's own figures are live, with no network", async () => {
  const drawn = { contour: '.contourlabels text', box: 'path.box', histogram: '.bars .point' };
  for (const [name, part] of Object.entries(drawn))
    await cell(name).locator(part).first().waitFor();
  const { x, y, width, height } = await cell('heatmap').locator('.hm image').boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 3 });
  await cell('heatmap').locator('.hovertext', { hasText: 'z: 11' }).waitFor();
  assert.deepEqual(page.outside, []);
});

test('every chart fits the window, and twelve series leave the plot its room', async () => {
  const edge = await cell('twelve').locator('.jp-OutputArea').boundingBox();
  for (const chart of await page.locator('.js-plotly-plot .main-svg, .legendtext').all()) {
    const { x, width } = await chart.boundingBox();
    assert.ok(x + width <= Math.min(900, edge.x + edge.width), `it ends at ${x + width}`);
  }
  const plot = await cell('twelve').locator('.nsewdrag').boundingBox();
  assert.ok(plot.width > 300 && plot.height > 300, JSON.stringify(plot));
  const shapes = await cell('twelve')
    .locator('.legendpoints path')
    .evaluateAll((paths) => paths.map((path) => path.getAttribute('d')));
  assert.equal(new Set(shapes).size, 12);
});

test('a run shows its collisions, arrivals, link states and warnings', async () => {
  assert.ok((await texts('network', '.legendtext')).includes('changing link'));
  assert.match((await texts('schedule', '.annotation-text')).join(), /○ collided/);
  const strips = await texts('schedule', '.y2tick text');
  assert.deepEqual(strips.sort(), ['link 2–hub', 'updates at 1']);
  assert.deepEqual(await texts('tail', '.ytitle'), ['P(age ≥ a)']);
  assert.ok((await texts('result', 'th')).includes('p99Age'));
  await cell('result').getByText('Warning: mind this').waitFor();
});

test('a chart widens with the window, and a saved page fits a narrow one', async () => {
  await page.setViewportSize({ width: 1400, height: 7000 });
  await cell('twelve').locator('.main-svg[width="800"]').first().waitFor();
  const viewer = await newPage(browser, { width: 500, height: 600 });
  await viewer.goto(pathToFileURL(join(folder, 'figures', 'heat.html')).href);
  await viewer.locator('.hm image').waitFor();
  assert.equal(await viewer.evaluate(() => document.documentElement.scrollWidth), 500);
});
