// `lab` and `kernel`, with stand-ins for JupyterLab, uv and Python. test/lab has the real thing.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { userDataFolder } from '../../src/jupyter/kernelspec';
import { cli, scratch, snapshot } from './support';

/** A machine whose PATH holds only these programs, each a few lines of JavaScript. */
function machine(programs) {
  const [bin, cwd, home] = [scratch(), scratch(), scratch()];
  const log = join(bin, 'calls');
  writeFileSync(log, '');
  for (const [name, body] of Object.entries(programs)) {
    const script = `#!${process.execPath}
      const fs = require('fs'), args = process.argv.slice(2);
      const call = { program: __filename, args, path: process.env.JUPYTER_PATH };
      fs.appendFileSync(${JSON.stringify(log)}, JSON.stringify(call) + '\\n');
      ${body}`;
    writeFileSync(join(bin, name), script, { mode: 0o755 });
  }
  const env = { PATH: bin, HOME: home, JUPYTER_PATH: 'theirs' };
  const calls = () => JSON.parse(`[${readFileSync(log, 'utf8').trim().replaceAll('\n', ',')}]`);
  return { bin, cwd, home, calls, lab: (...args) => cli(['lab', ...args], { cwd, env }) };
}

const PYTHON = `if (args[1] === 'venv') {
  fs.mkdirSync(args.at(-1) + '/bin', { recursive: true });
  fs.copyFileSync(__filename, args.at(-1) + '/bin/python');
}`;

describe.skipIf(process.platform === 'win32')('lab', () => {
  test("offers its kernel to the JupyterLab on PATH, and leaves the user's set-up alone", async () => {
    const { bin, cwd, home, calls, lab } = machine({ 'jupyter-lab': '', uv: '' });
    expect((await lab('--no-browser', '--port', '8890')).code).toBe(0);
    const { program, args, path } = calls().at(-1);
    expect(program).toBe(join(bin, 'jupyter-lab'));
    expect(args).toEqual([
      `--ServerApp.root_dir=${cwd}`,
      '--LabApp.default_url=/lab/tree/notebooks/start-here.ipynb',
      ...['--no-browser', '--port', '8890'],
    ]);
    const [ours, theirs] = path.split(delimiter);
    expect(theirs).toBe('theirs');
    expect(existsSync(join(ours, 'kernels', 'age-debt', 'kernel.json'))).toBe(true);
    expect(snapshot(home)).toEqual({});
  });

  test.each([['--notebook-dir', 'mine'], ['--ServerApp.root_dir=mine']])(
    "gives way to the user's own %s",
    async (...flags) => {
      const { calls, lab } = machine({ 'jupyter-lab': '' });
      await lab(...flags);
      expect(calls().at(-1).args).toEqual(flags);
    },
  );

  test('copies the notebooks, and never overwrites a copy', async () => {
    const { cwd, lab } = machine({ 'jupyter-lab': '' });
    await lab();
    const notebooks = join(cwd, 'notebooks');
    const first = snapshot(notebooks);
    const [edited, deleted] = Object.keys(first);
    writeFileSync(join(notebooks, edited), 'mine');
    rmSync(join(notebooks, deleted));
    expect((await lab()).stderr).toMatch(/Copied 1 .*Kept your/);
    expect(snapshot(notebooks)).toEqual({ ...first, [edited]: 'mine' });
  });

  test('gets JupyterLab through uv', async () => {
    const { calls, lab } = machine({ uv: '', python3: PYTHON });
    expect((await lab()).code).toBe(0);
    expect(calls().at(-1).args.join(' ')).toMatch(
      /^tool run --from jupyterlab jupyter-lab --Server/,
    );
  });

  test('when uv fails, installs it in a virtual environment, once', async () => {
    const uv = 'process.exit(args[0] === "tool" ? 1 : 0)';
    const { cwd, calls, lab } = machine({ uv, python3: PYTHON });
    expect([(await lab()).code, (await lab()).code]).toEqual([0, 0]);
    const python = join(cwd, '.cache', 'age-debt', 'venv', 'bin', 'python');
    const installs = calls().filter(({ args }) => args.includes('pip'));
    expect(installs.map(({ program }) => program)).toEqual([python]);
    expect(calls().at(-1).program).toBe(python);
    expect(calls().at(-1).args.join(' ')).toMatch(/^-m jupyterlab --Server/);
  });

  test.each([
    ['there is no Python', {}],
    ['pip fails', { python3: `${PYTHON} process.exit(args[1] === 'pip' ? 1 : 0)` }],
  ])('says what to install when %s', async (_, programs) => {
    const { cwd, lab } = machine(programs);
    const { code, stderr } = await lab();
    expect(code).toBe(1);
    expect(stderr).toMatch(/install uv[^]*python3-venv[^]*pipx install jupyterlab/);
    expect(existsSync(join(cwd, '.cache', 'age-debt', 'venv'))).toBe(false);
  });
});

describe('kernel', () => {
  test('registers the kernel, and removes only that', async () => {
    const data = scratch();
    mkdirSync(join(data, 'kernels', 'python3'), { recursive: true });
    const env = { ...process.env, JUPYTER_DATA_DIR: data };
    await cli(['kernel'], { env });
    const { argv } = JSON.parse(readFileSync(join(data, 'kernels/age-debt/kernel.json'), 'utf8'));
    expect(argv.map((part) => existsSync(part))).toEqual([true, true, false]);
    await cli(['kernel', '--remove'], { env });
    const left = ['age-debt', 'python3'].map((name) => existsSync(join(data, 'kernels', name)));
    expect(left).toEqual([false, true]);
  });

  // Jupyter's documentation, "Common Directories and File Locations".
  test("knows each system's data folder", () => {
    expect(userDataFolder('linux', {})).toBe(join(homedir(), '.local/share/jupyter'));
    expect(userDataFolder('darwin', {})).toBe(join(homedir(), 'Library/Jupyter'));
    expect(userDataFolder('win32', { APPDATA: 'roaming' })).toBe(join('roaming', 'jupyter'));
  });
});
