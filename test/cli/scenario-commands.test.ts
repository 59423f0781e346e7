// Expected values: the paper's 88.34 and 87.72 for the four costs, and the library's own result.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadScenario, simulate } from '../../src';
import { cli, scratch } from '../jupyter/support';
import { flowControlled } from '../support/networks';

const example = (name) => join(__dirname, '../../data/scenarios', `${name}.json`);

describe.concurrent('run', () => {
  test("prints one object that equals the library's result", async () => {
    const flags = '--set v=50 --set sourceQueue=false --slots 900 --warmup 7 --seed 3 --json';
    const file = example('relay');
    const { stdout } = await cli(['run', file, '--policy', 'flow-control', ...flags.split(' ')]);
    const policy = flowControlled({ v: 50 }, { sourceQueue: false });
    const result = await simulate(loadScenario(file), policy, { slots: 900, warmup: 7, seed: 3 });
    expect(JSON.parse(stdout)).toEqual({ policy: 'flow-control', nodes: 3, links: 3, ...result });
  });

  test('prints the pairs and the total', async () => {
    const { stdout } = await cli(['run', example('four-costs'), '--policy', 'whittle']);
    expect(stdout).toMatch(/5 nodes, 4 links[^]*source +destination[^]*whittle: total 88\.34/);
    expect(stdout).toContain('sends: 1 per slot');
  });

  test.each([
    [['--policy', 'witle'], /did you mean "whittle"/],
    [['--policy', 'max-weight'], /costs linear in age/],
    [['--policy', 'flow-control', '--set', 'V=3'], /did you mean "v"/],
    [['--policy', 'flow-control', '--slots', '1e12'], /--slots: expected a whole number from 1 to/],
    [[], /--policy/],
  ])('refuses %j in one line', async (flags, message) => {
    const { code, stdout, stderr } = await cli(['run', example('relay'), ...flags]);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  });
});

describe.concurrent('compare', () => {
  test('ranks what fits, says why the rest does not, and saves a chart', async () => {
    const out = scratch();
    const { stdout } = await cli(['compare', example('four-costs'), '--slots=2000', '--out', out]);
    expect(stdout).toMatch(
      /optimal +87\.7[12][^]*whittle +88\.34[^]*Not run:[^]*mcds.*single-node/,
    );
    expect(readdirSync(out)).toEqual(['csv', 'png', 'svg'].map((x) => `compare-four-costs.${x}`));
    expect(readFileSync(join(out, 'compare-four-costs.svg'), 'utf8')).toContain('>whittle');
  });

  test('gives ages, and prints notes and warnings', async () => {
    const out = scratch();
    const reliability = {
      steps: [
        [0, 1],
        [9000, 0.5],
      ],
    };
    const scenario = {
      topology: { file: 'm.csv', reliability },
      interference: 'single-link',
      flows: { collectAt: 0 },
    };
    writeFileSync(join(out, 'm.csv'), '0,1,1\n1,0,0\n1,0,0\n');
    writeFileSync(join(out, 's.json'), JSON.stringify(scenario));
    const flags = [join(out, 's.json'), '--ages', '--slots', '100'];
    const runs = await Promise.all([
      cli(['compare', ...flags, '--policies', 'round-robin', '--out', out]),
      cli(['run', ...flags, '--policy', 'round-robin']),
    ]);
    // Closed form: two reliable sources in turn have the ages 1 and 2.
    for (const { stdout, stderr } of runs) {
      expect(stdout).toMatch(
        /meanAge +peakAge +p50Age +p95Age +p99Age +maxAge[^]* 1\.50* +2 +1 +2 +2 +2\n/,
      );
      expect(stderr).toMatch(/read as a matrix[^]*Warning: .*do not repeat/);
    }
    expect(readFileSync(join(out, 'compare-s-ages.csv'), 'utf8')).toContain(',1.5,2,1,2,2,2');
  });

  test('shows sends, targets and budgets, and marks a policy that broke one', async () => {
    const out = scratch();
    const flows = [{ source: 's', destinations: ['d'], target: 2 }];
    const scenario = { links: [['s', 'd']], interference: 'none', flows, budgets: 0.25 };
    writeFileSync(join(out, 's.json'), JSON.stringify(scenario));
    const flags = ['--policies', 'round-robin,look-ahead', '--slots', '40000', '--out', out];
    const { stdout, stderr } = await cli(['compare', join(out, 's.json'), ...flags]);
    // Closed form: one send in four slots gives a mean age of 2.5, which is 1.25 times the target.
    expect(stdout).toMatch(/worst cost ÷ target +sends +deliveries +budgets kept/);
    expect(stdout).toMatch(/1 +look-ahead .* 0 of 1 +1\.2\d* +0\.25\d* +0\.25\d* +yes/);
    expect(stdout).toMatch(/2 +round-robin .* no +over budget/);
    expect(stderr.match(/round-robin: a budget was broken/g)).toHaveLength(1);
    expect(readFileSync(join(out, 'compare-s.svg'), 'utf8')).toContain('round-robin (over budget)');
  });

  test('refuses a folder that it cannot make, before it runs anything', async () => {
    const out = join(example('relay'), 'out');
    const { code, stdout, stderr } = await cli(['compare', example('relay'), '--out', out]);
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(/^age-debt: .*relay\.json.*\n$/);
  });

  test("names a bad scenario's file and line", async () => {
    const file = join(scratch(), 'bad.json');
    const text = '{ "interference": "none", "flows": "all-to-all",\n"links": [[1, 2, 1.5]] }';
    writeFileSync(file, text);
    const { code, stderr } = await cli(['compare', file]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/bad\.json\D+2\b.*1\.5/);
  });
});
