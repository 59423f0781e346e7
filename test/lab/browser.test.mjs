// A researcher's day in real JupyterLab, started by `npm run lab` in a copy of the checkout.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { cellsOf, newPage, openNotebook, runAll, startBrowser } from './support/lab.mjs';
import { startLab, typeInto } from './support/lab.mjs';
import { freshCheckout, ROOT } from './support/machine.mjs';

const NAME = 'fig2-weighted-star';
const HOSTILE = '<img src=x onerror="window.hacked=1">';

let checkout, lab, browser, page;
before(async () => {
  checkout = await freshCheckout();
  symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'));
  cpSync(join(ROOT, 'dist'), join(checkout, 'dist'), { recursive: true });
  lab = await startLab(['npm', 'run', 'lab', '--'], checkout);
  browser = await startBrowser();
  page = await openNotebook(browser, lab, `notebooks/${NAME}.ipynb`, 7000);
});
after(async () => {
  await browser?.close();
  await lab?.stop();
});

const command = (id) => page.evaluate((name) => window.jupyterapp.commands.execute(name), id);
const firstTable = () => page.locator('.jp-OutputArea table').first().innerText();

/** Adds a cell at the end and starts it. */
async function start(source) {
  await page.locator('.jp-Cell .jp-InputPrompt').last().click();
  await command('notebook:insert-cell-below');
  const index = (await cellsOf(page)).length - 1;
  const cell = page.locator('.jp-Cell').nth(index);
  await typeInto(page, cell, source);
  await page.keyboard.press('Control+Enter');
  return cell;
}

test("keeps Jupyter's token and loopback, and leaves the user's set-up alone", async () => {
  assert.match(lab.url, /^http:\/\/(localhost|127\.0\.0\.1):/);
  assert.equal((await fetch(`${lab.url}api/contents`)).status, 403);
  assert.ok(!existsSync(join(lab.home, 'data', 'kernels')));
});

test('opens on start-here', async () => {
  const { url } = await fetch(`${lab.url}?token=${lab.token}`);
  assert.match(decodeURIComponent(url), /notebooks\/start-here\.ipynb/);
});

test('an untrusted notebook shows its chart as a picture', async () => {
  assert.ok(await page.locator('.jp-RenderedImage img').first().isVisible());
  assert.equal(await page.locator('.js-plotly-plot').count(), 0);
});

test('after running all cells the chart is live, with no network', async () => {
  const committed = await firstTable();
  await runAll(page);
  assert.equal(await firstTable(), committed);
  const point = page.locator('.js-plotly-plot .scatterlayer .point').nth(10);
  const { x, y, width, height } = await point.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 3 });
  assert.match(await page.locator('.hoverlayer .hovertext').first().textContent(), /\(12, \d/);

  await page.locator('.js-plotly-plot .legendtoggle').first().click();
  await page.waitForFunction(
    () => document.querySelector('.js-plotly-plot').data[0].visible === 'legendonly',
  );
  assert.deepEqual(page.outside, []);
});

test('editing a parameter changes the table, and leaves the committed files alone', async () => {
  const cells = await cellsOf(page);
  const index = cells.findIndex((cell) => cell.metadata.tags?.includes('parameters'));
  const edited = cells[index].source.replace(/sources: \[.*\]/, 'sources: [2, 23]');
  await typeInto(page, page.locator('.jp-Cell').nth(index), edited);
  await runAll(page);
  const rows = (await firstTable()).split('\n').slice(1);
  assert.deepEqual(
    rows.map((row) => parseInt(row)),
    [2, 23],
  );
  await page.getByText(`Saved out/data/results/${NAME}.csv`).waitFor();
  const [csv, svg] = [`data/results/${NAME}.csv`, `figures/${NAME}.svg`];
  assert.match(readFileSync(join(checkout, 'out', csv), 'utf8'), /^23,/m);
  for (const file of [csv, svg]) {
    assert.ok(readFileSync(join(checkout, file)).equals(readFileSync(join(ROOT, file))), file);
  }
  assert.equal(await page.getByText('may be out of date').count(), 0);
});

test('saving after a skipped cell names it', async () => {
  const cells = await cellsOf(page);
  const indexOf = (code) => cells.findIndex(({ source }) => source.includes(code));
  const [parameters, save] = ['const parameters', 'saveFigure('].map((code) =>
    page.locator('.jp-Cell').nth(indexOf(code)),
  );
  const edited = cells[indexOf('const parameters')].source.replace('seed: 1', 'seed: 99');
  await typeInto(page, parameters, edited);
  await page.keyboard.press('Control+Enter');
  await save.locator('.cm-content').click();
  await page.keyboard.press('Control+Enter');
  const number = cells[indexOf('const stars')].execution_count;
  await save.getByText(`cell [${number}] ran before \`parameters\` changed`).first().waitFor();
});

test("a user's own figure is replaced where it stands, and danfo is at hand", async () => {
  const cell = await start(`
    import * as dfd from 'danfojs-node';
    for (const n of [1, 2]) await saveFigure('${NAME}-mine', { table: table([{ n }]) });
    new dfd.DataFrame([{ greeting: 'hello from danfo' }])`);
  await cell.locator('td', { hasText: 'hello from danfo' }).waitFor();
  assert.match(readFileSync(join(checkout, 'data/results', `${NAME}-mine.csv`), 'utf8'), /^2/m);
});

test('a long sweep shows the time left, stops, and leaves the kernel its state', async () => {
  const long = await start(
    'await sweep({ networks: { big: stars[1].network }, policies: { mw: maxWeight() }, slots: 1e9, seeds: [1, 2] })',
  );
  await long.getByText(/left/).waitFor();
  await page.click('[data-command="notebook:interrupt-kernel"]');
  await long
    .locator('.jp-OutputArea')
    .getByText(/stopped/i)
    .first()
    .waitFor();
  const next = await start("console.log('kept', stars.length * 21)");
  await next.getByText('kept 42').waitFor();
});

test('a progress bar leaves no output behind, and the others keep their order', async () => {
  const cell = await start(`console.log('before');
    await show(table([{ n: 1 }]));
    const slow = async (network, setup) => {
      await new Promise((resolve) => setTimeout(resolve, 2000));
      return maxWeight()(network, setup);
    };
    await sweep({ networks: { a: stars[0].network }, policies: { slow }, slots: 1000 });
    console.log('after' + 1)`);
  await cell.locator('progress').waitFor();
  await cell.locator('.jp-OutputArea').getByText('after1').waitFor();
  await page.waitForFunction(
    () => window.jupyterapp.shell.currentWidget.sessionContext.kernelDisplayStatus === 'idle',
  );
  const { outputs } = (await cellsOf(page)).at(-1);
  const shown = outputs.filter(({ name }) => name !== 'stderr');
  assert.deepEqual(
    shown.map(({ text, data }) => text ?? /<table/.test(data['text/html'])),
    ['before\n', true, 'after1\n'],
  );
});

test("completion and help know the library's names", async () => {
  const cell = await start('');
  await typeInto(page, cell, 'gradientDe');
  await page.keyboard.press('Tab');
  await page.locator('.jp-Completer-item', { hasText: 'gradientDescent' }).waitFor();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Shift+Tab');
  await page.locator('.jp-Tooltip', { hasText: 'Targets learned' }).waitFor();
  await page.keyboard.press('Escape');
});

test('hostile names stay text in tables, charts and saved pages', async () => {
  const cell = await start(`
    const odd = [${JSON.stringify(HOSTILE)}, '=1+1'].map((policy, total) => ({ policy, total, x: 1 }));
    const oddChart = lineChart(odd, { x: 'x' });
    await show(table(odd), oddChart);
    await saveFigure('odd', { chart: oddChart, table: table(odd), formats: ['html', 'svg'] });`);
  await cell.getByText('Saved figures/odd.html').waitFor();
  await cell.locator('.legendtext').first().waitFor();
  assert.equal(await cell.locator('td').first().textContent(), HOSTILE);
  assert.deepEqual(await cell.locator('.legendtext').allTextContents(), [HOSTILE, '=1+1']);
  assert.equal(await page.evaluate(() => window.hacked), undefined);

  const saved = readdirSync(join(checkout, 'figures')).filter((file) => file.startsWith('odd.'));
  assert.equal(saved.length, 2);
  for (const file of saved) {
    const viewer = await newPage(browser);
    await viewer.goto(pathToFileURL(join(checkout, 'figures', file)).href);
    await viewer.locator('.legendtext').first().waitFor();
    assert.deepEqual(await viewer.locator('.legendtext').allTextContents(), [HOSTILE, '=1+1']);
    assert.equal(await viewer.evaluate(() => window.hacked), undefined);
    assert.deepEqual(viewer.outside, []);
  }
});

test('start-here, run unchanged, keeps no output of a progress bar', async () => {
  const path = 'notebooks/start-here.ipynb';
  await page.evaluate((path) => {
    window.jupyterapp.commands.execute('docmanager:open', { path });
  }, path);
  await page.waitForFunction((path) => {
    const { sessionContext } = window.jupyterapp.shell.currentWidget;
    return sessionContext?.path === path && sessionContext.kernelDisplayStatus === 'idle';
  }, path);
  await runAll(page);
  const outputs = (await cellsOf(page)).flatMap((cell) => cell.outputs ?? []);
  assert.deepEqual(
    outputs.filter(({ metadata }) => metadata?.['age-debt/progress']),
    [],
  );
});
