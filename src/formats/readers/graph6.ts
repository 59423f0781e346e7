// graph6, one graph a line. Each character from `?` to `~` carries six bits: first the number of
// nodes, then the adjacency matrix's upper triangle, column by column.
import { quote } from '../../support/errors';
import { type Graphs, Listing } from '../listing';
import { lines, type TextFile } from '../text';

const HEADER = /^>>graph6<</;

export function looksLikeGraph6(start: string): boolean {
  const first = /^[^#\n].*/m.exec(start)?.[0].trim() ?? '';
  return (
    HEADER.test(first) ||
    (/^[?-~]{2,}$/.test(first) &&
      first.length === Math.min(sizeOf(first).length, 10_000) && // `start` ends there
      !/[ ,;\t]/.test(start.replace(/^#.*|[ \t]+$/gm, '')))
  );
}

export function readGraph6(source: TextFile): Graphs {
  const graphs: Graphs = [];
  for (const { text, line } of lines(source.text)) {
    const code = text.trim().replace(HEADER, '');
    if (code === '' || code.startsWith('#')) continue;
    const stray = /[^?-~]/.exec(code);
    if (stray) source.fail(`not valid graph6: it cannot hold ${quote(stray[0])}`, line);
    const { nodes, length } = sizeOf(code);
    if (code.length !== length) {
      const sizes = `${nodes} nodes take ${length} characters, not ${code.length}`;
      source.fail(`not valid graph6: ${sizes}`, line);
    }
    graphs.push(() => decode(source, code, line));
    source.limit('graphs', graphs.length, line);
  }
  if (graphs.length === 0) source.fail('holds no graph');
  return graphs;
}

function sizeOf(code: string): { nodes: number; start: number; length: number } {
  const [from, start] = code.startsWith('~~') ? [2, 8] : code.startsWith('~') ? [1, 4] : [0, 1];
  const nodes = [...code.slice(from, start)].reduce((n, x) => 64 * n + x.charCodeAt(0) - 63, 0);
  return { nodes, start, length: start + Math.ceil((nodes * (nodes - 1)) / 12) };
}

function decode(source: TextFile, code: string, place: number): Listing {
  const listing = new Listing(source);
  const { nodes, start } = sizeOf(code);
  for (let node = 0; node < nodes; node++) listing.declare(String(node), place);
  for (let b = 1, bit = 0; b < nodes; b++) {
    for (let a = 0; a < b; a++, bit++) {
      const six = code.charCodeAt(start + Math.floor(bit / 6)) - 63;
      if (six & (32 >> (bit % 6)))
        listing.connect({ from: `${a}`, to: `${b}`, directed: false, place });
    }
  }
  return listing;
}
