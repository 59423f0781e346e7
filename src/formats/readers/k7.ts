// A K7 connectivity trace: a line of JSON, then one measurement a row, under the header
// datetime,src,dst,channel,mean_rssi,pdr,tx_count
// The reliability from src to dst is the plain mean of their rows' pdr, over channels and time.
import { quote } from '../../support/errors';
import { fail, Listing } from '../listing';
import { lineAt, type TextFile } from '../text';
import { counted, plain, toFraction } from '../words';
import { rows, type Separator } from './rows';

const HEADER = /^(?=.*\bsrc\b)(?=.*\bdst\b)(?=.*\bpdr\b)(?=.*\b(datetime|channel)\b)[^{#\n]*$/im;

export function looksLikeK7(start: string): boolean {
  return HEADER.test(start);
}

export function readK7(source: TextFile): Listing {
  const found = HEADER.exec(source.text.slice(0, 100_000));
  if (!found) fail(source, undefined, 'not a K7 trace: no header has datetime, src, dst and pdr');
  const separator = (/[\t;,]/.exec(found[0])?.[0] ?? ' ') as Separator;
  const measurements = rows(source, separator, lineAt(source.text, found.index));
  const headings: string[] = measurements.next().value.cells;
  const [src, dst, pdr] = ['src', 'dst', 'pdr'].map((name) => {
    const at = headings.findIndex((heading) => plain(heading) === name);
    return at >= 0 ? at : fail(source, undefined, `not a K7 trace: there is no column "${name}"`);
  });

  const listing = new Listing(source);
  const means = new Map<string, { sum: number; count: number; attributes: Map<string, number> }>();
  const inPercent = headings[pdr].includes('%');
  let skipped = 0;
  for (const { cells, line: place } of measurements) {
    if (cells.length > headings.length || cells.length <= Math.max(src, dst, pdr - 1)) {
      fail(
        source,
        place,
        `this row has ${cells.length} cells, and the header has ${headings.length}`,
      );
    }
    const [from, to, measured] = [cells[src], cells[dst], cells[pdr]];
    if (!from || !to || !measured || measured === headings[pdr]) {
      skipped++;
      continue;
    }
    const value = toFraction(measured, inPercent);
    if (!(value >= 0 && value <= 1)) {
      fail(
        source,
        place,
        `pdr: a reliability must be a number from 0 to 1, not ${quote(measured)}`,
      );
    }
    let mean = means.get(`${from}\0${to}`);
    if (!mean) {
      means.set(`${from}\0${to}`, (mean = { sum: 0, count: 0, attributes: new Map() }));
      listing.join({ from, to, directed: true, attributes: mean.attributes, place });
    }
    mean.sum += value;
    mean.count++;
  }
  for (const { sum, count, attributes } of means.values()) {
    attributes.set('pdr', Number((sum / count).toPrecision(12))); // drops the sum's rounding error
  }
  if (skipped > 0) source.note(`skipped ${counted(skipped, 'row')} with no src, dst or pdr`);
  sortNodes(listing);
  checkNodeCount(listing, source.text.slice(0, found.index));
  return listing;
}

/** A trace has its nodes in the order that they happened to be heard. */
function sortNodes({ nodes }: Listing): void {
  const ids = [...nodes.keys()].sort((a, b) => Number(a) - Number(b) || (a < b ? -1 : 1));
  nodes.clear();
  for (const id of ids) nodes.set(id, undefined);
}

function checkNodeCount({ nodes, source }: Listing, preamble: string): void {
  const stated = Number(/"node_count"+\s*:\s*(\d+)/.exec(preamble)?.[1] ?? nodes.size);
  if (stated === nodes.size) return;
  source.note(`node_count is ${stated}, but the rows have ${counted(nodes.size, 'node')}`, 1);
}
