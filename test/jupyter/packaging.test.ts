// What a script meets: the bundled danfo, and the check of Node's version.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/jupyter/project';

function node(...args) {
  return new Promise<{ code; stdout: string; stderr: string }>((resolve) =>
    execFile(process.execPath, args, { cwd: PACKAGE_ROOT }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    ),
  );
}

test("age-debt/danfo is the library's danfo, reads URLs, and fails briefly", async () => {
  const program = `
    import { once } from 'node:events';
    import { createServer } from 'node:http';
    import { table } from 'age-debt';
    import { DataFrame, readCSV } from 'age-debt/danfo';
    const server = createServer(({ url }, reply) =>
      reply.writeHead(url === '/a.csv' ? 200 : 404).end('a,b\\n1,2'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const site = 'http://127.0.0.1:' + server.address().port;
    const frame = await readCSV(site + '/a.csv');
    const missing = await readCSV(site + '/b.csv').catch((error) => error.message);
    console.log(table([{ a: 1 }]).frame instanceof DataFrame, frame.values, missing);
    frame.column('c');`;
  const { stdout, stderr } = await node('--input-type=module', '-e', program);
  expect(stdout).toBe('true [ [ 1, 2 ] ] HTTP 404: Not Found\n');
  expect(stderr).toMatch(/Column not found/);
  expect(stderr.length).toBeLessThan(2000);
});

test('the bundle holds none of the abandoned HTTP packages', () => {
  const licences = readFileSync(join(PACKAGE_ROOT, 'dist/vendor/LICENSES.txt'), 'utf8');
  expect(licences).toMatch(/^===== danfojs-node /m);
  expect(licences).not.toMatch(/^===== (request|form-data|tough-cookie) /m);
});

test.each([
  ['18.20.4', 1, true],
  ['20.9.0', 0, true],
  ['20.16.0', 0, false],
  ['100.0.0', 0, false],
])('on Node %s the command exits with %i; says to upgrade: %s', async (version, code, says) => {
  const pretend = `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '${version}' })`;
  const result = await node('--import', pretend, 'dist/cli/main.js', '--version');
  expect([result.code, result.stderr.includes('needs Node 20.16 or later')]).toEqual([code, says]);
});
