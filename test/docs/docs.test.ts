// The README and the manual, checked against the product.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../src';
import { FILE_LIMITS } from '../../src/formats/limits';
import { PACKAGE_ROOT } from '../../src/jupyter/project';
import { LIMITS } from '../../src/support/limits';
import { MOST_RUNS } from '../../src/sweeps/axes';
import { MOST_SENT_OBJECTS } from '../../src/sweeps/sending/size';
import { list, pages, read } from './pages';

const cellsOf = (page) =>
  [...read(page).matchAll(/^\|(.*)\|$/gm)].map(([, row]) => row.split('|').map((x) => x.trim()));

const LINK = /(?:\]\(|<img src=")(?!https?:)([^)#"]*)#?([^)"]*)/g;
const notebooks = list('notebooks').flatMap((x) => (x.endsWith('.ipynb') ? `notebooks/${x}` : []));

function proseOf(page) {
  if (!notebooks.includes(page)) return read(page);
  const cells = JSON.parse(read(page)).cells.filter((cell) => cell.cell_type === 'markdown');
  return cells.map(({ source }) => [source].flat().join('')).join('\n');
}

const anchorsOf = (page) =>
  proseOf(page)
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

/** npm always packs the README and the licence. */
function isPacked(file) {
  const packed = ['README.md', 'LICENSE', ...JSON.parse(read('package.json')).files];
  const folderAndEnding = file.replace(/[^/]*(?=\.\w+$)/, '*');
  return packed.some((entry) => `${file}/`.startsWith(`${entry}/`) || entry === folderAndEnding);
}

test.each([...pages, ...notebooks])('%s links to what exists, in the package too', (page) => {
  for (const [, path, anchor] of proseOf(page).matchAll(LINK)) {
    const target = path ? posix.join(posix.dirname(page), path) : page;
    expect(existsSync(join(PACKAGE_ROOT, target)), target).toBe(true);
    expect(isPacked(target), target).toBe(true);
    if (anchor) expect(anchorsOf(target)).toContain(anchor);
  }
});

test('the reference names every export, and nothing else', () => {
  const named = cellsOf('docs/api.md').flatMap(([first]) => first.match(/(?<=(^|, )`)\w+/g) ?? []);
  expect(named.toSorted()).toEqual(Object.keys(library).toSorted());
});

test('each limit is stated in its own row, as it is in force', () => {
  const rows = {
    nodes: 'Nodes',
    links: 'Links',
    pairs: 'Source-destination pairs',
    transmissions: 'Transmissions',
    conflicts: 'Pairs of conflicting links',
    forwards: "Forwards between Age Debt's queues",
    treeHops: "Hops in look-ahead's trees",
    slots: 'Slots, and warm-up slots',
    replications: 'Replications',
    tracedValues: 'Values in a trace',
    costCharacters: 'Characters in a cost',
    runs: 'Runs in a sweep',
    sent: "Objects sent to a sweep's workers",
    drawnNodes: 'Nodes in `networkChart`',
    bytes: 'Size, on disk and once unzipped',
    nesting: 'Nesting of brackets or tags',
    values: 'Values in JSON, or keys in GML',
    elements: 'Elements in GraphML',
    edges: 'Edges, before merging',
    graphs: 'Graphs',
    columns: 'Columns',
    rowCharacters: 'Characters in a row',
  };
  const inForce = Object.entries({
    ...LIMITS,
    ...FILE_LIMITS,
    runs: MOST_RUNS,
    sent: MOST_SENT_OBJECTS,
    drawnNodes: mostDrawn(),
  }).map(([key, limit]) => [
    rows[key] ?? key,
    key === 'bytes' ? `${limit / 2 ** 20} MB` : limit.toLocaleString('en'),
  ]);
  const stated = cellsOf('docs/limits.md').filter(([, limit]) => /^\d/.test(limit));
  expect(Object.fromEntries(stated)).toEqual(Object.fromEntries(inForce));
});

/** The limit that `networkChart` names when it refuses the largest network. */
function mostDrawn() {
  try {
    library.networkChart(library.line({ nodes: LIMITS.nodes }));
  } catch (error) {
    return Number(/limit is ([\d,]*\d)/.exec(error.message)[1].replaceAll(',', ''));
  }
}
