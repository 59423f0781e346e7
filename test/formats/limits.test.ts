import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { loadTopology } from '../../src/formats';
import { file, load, refusal } from './files';

const repeat = (count, row) => Array.from({ length: count }, (_, i) => row(i)).join('\n');

it('refuses a large file, on disk or once unzipped', () => {
  const path = file('a b');
  truncateSync(path, 65 * 2 ** 20);
  expect(refusal(() => loadTopology(path))).toMatch(/too large; the limit is 64 MB/);
  const members = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(2 ** 20, 'a'))));
  expect(refusal(() => load(members))).toMatch(/too large once unzipped/);
});

it.each([
  ['JSON', '{"a":'.repeat(100_000)],
  ['GML', 'graph [ '.repeat(100_000)],
  ['GraphML', '<graphml>'.repeat(100_000)],
])('refuses deep nesting in %s', (_, content) => {
  expect(refusal(() => load(content))).toMatch(/^net.txt:1: too many levels of nesting.* 64$/);
});

it('reads as many nodes as the limit, and no more', () => {
  expect(load(repeat(9_999, (i) => `${i} ${i + 1}`)).nodes).toHaveLength(10_000);
  const message = refusal(() => load(repeat(10_000, (i) => `${i} ${i + 1}`)));
  expect(message).toBe('net.txt:10000: too many nodes; the limit is 10,000');
});

it('refuses too many edges and columns', () => {
  expect(refusal(() => load('1 2\n'.repeat(110_000)))).toMatch(/too many edges/);
  expect(
    refusal(() =>
      load(
        repeat(500, (i) => `${i} 0 0`),
        { range: 1 },
      ),
    ),
  ).toMatch(/too many edges/);
  expect(refusal(() => load('1,'.repeat(2_101)))).toMatch(/too many columns/);
});

it.each([
  ['numpy', (cell) => cell.toExponential(18), ' ', false],
  ['pandas', (cell) => cell.toFixed(1), ',', true],
])('reads a matrix of 1,000 nodes from %s', (_, write, gap, labelled) => {
  const nodes = [...Array(1000).keys()];
  const [none, link] = [write(0), write(0.5)];
  const rows = nodes.map((i) => nodes.map((j) => (Math.abs(i - j) === 1 ? link : none)));
  const table = labelled ? [['', ...nodes], ...rows.map((row, i) => [i, ...row])] : rows;
  const { links } = load(table.map((row) => row.join(gap)).join('\n'));
  expect(links).toEqual(nodes.slice(1).map((i) => [i - 1, i, 0.5]));
});

it('reads a full matrix once its weak cells are left out', () => {
  const row = (i) => repeat(320, (j) => (Math.abs(i - j) === 1 ? 0.9 : 0.01)).replaceAll('\n', ',');
  const content = repeat(320, row);
  expect(refusal(() => load(content))).toMatch(/too many edges.*"minReliability"/);
  expect(load(content, { minReliability: 0.5 }).links).toHaveLength(319);
});
