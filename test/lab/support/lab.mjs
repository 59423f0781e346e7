// Starts JupyterLab with the product's own command, and works it in headless Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { jupyterEnvironment, onPath, ROOT, scratch } from './machine.mjs';

const PATIENCE_MS = 120_000;

/** Runs a command such as `npm run lab --`, and resolves once its server is listening. */
export async function startLab([command, ...args], cwd) {
  const home = scratch();
  const env = jupyterEnvironment(home);
  env.PATH = [join(ROOT, 'test', 'lab', 'jupyterlab', 'bin'), env.PATH].join(delimiter);
  const flags = ['--no-browser', ...(process.getuid?.() === 0 ? ['--allow-root'] : [])];
  const stdio = ['ignore', 'pipe', 'pipe'];
  const child = spawn(command, [...args, ...flags], { cwd, env, stdio });
  const closed = once(child, 'close');
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));

  const runtime = env.JUPYTER_RUNTIME_DIR;
  const deadline = Date.now() + PATIENCE_MS;
  while (!/\?token=/.test(log) || !existsSync(runtime)) {
    if (child.exitCode !== null || Date.now() > deadline) {
      child.kill();
      throw new Error(`JupyterLab did not start:\n${log}`);
    }
    await sleep(100);
  }
  const file = readdirSync(runtime).find((name) => /^jpserver-\d+\.json$/.test(name));
  const server = JSON.parse(readFileSync(join(runtime, file), 'utf8'));
  const stop = async () => {
    process.kill(server.pid, 'SIGTERM');
    await closed;
  };
  return { ...server, home, log: () => log, stop };
}

export function startBrowser() {
  const executablePath = process.env.CHROMIUM ?? onPath('chromium');
  const args = ['--disable-background-networking', '--disable-quic'];
  return chromium.launch({ executablePath, args });
}

/** A page that may reach this machine only. `outside` lists what else it asked for. */
export async function newPage(browser, viewport = { width: 1300, height: 1000 }) {
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(PATIENCE_MS);
  const outside = [];
  const isOutside = ({ protocol, hostname }) =>
    /^https?:$/.test(protocol) && !['localhost', '127.0.0.1'].includes(hostname);
  await page.route(isOutside, (route) => {
    outside.push(route.request().url());
    return route.abort();
  });
  return Object.assign(page, { outside });
}

/** Opens a notebook in a window tall enough to draw all of it, and waits for its kernel. */
export async function openNotebook(browser, lab, path, height = 12_000) {
  const page = await newPage(browser, { width: 1300, height });
  await page.goto(`${lab.url}lab/tree/${path}?token=${lab.token}&reset`);
  await page.waitForFunction(
    () => window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle',
  );
  return page;
}

export async function chooseFromMenu(page, menu, item) {
  await page.click(`.lm-MenuBar-itemLabel:text-is("${menu}")`);
  await page.click(`.lm-Menu-itemLabel:text-is("${item}")`);
}

/** The notebook as JupyterLab holds it now. */
export function cellsOf(page) {
  return page.evaluate(() => window.jupyterapp.shell.currentWidget.model.toJSON().cells);
}

/** Runs all cells from the menu, and throws if one fails. */
export async function runAll(page) {
  await page.evaluate(() => window.jupyterapp.commands.execute('notebook:clear-all-cell-outputs'));
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  await page.waitForFunction(
    () => {
      const { cells } = window.jupyterapp.shell.currentWidget.model.toJSON();
      const code = cells.filter((cell) => cell.cell_type === 'code' && cell.source);
      const failed = (cell) => cell.outputs.some((output) => output.output_type === 'error');
      return code.some(failed) || code.every((cell) => cell.execution_count);
    },
    undefined,
    { polling: 200 },
  );
  const outputs = (await cellsOf(page)).flatMap((cell) => cell.outputs ?? []);
  const error = outputs.find((output) => output.output_type === 'error');
  if (error) throw new Error(error.traceback.join('\n'));
}

/** Replaces a cell's text through its editor. */
export async function typeInto(page, cell, text) {
  await cell.locator('.cm-content').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}
