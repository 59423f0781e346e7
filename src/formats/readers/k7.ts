// A K7 connectivity trace: a line of JSON, then one measurement a row, under the header
// datetime,src,dst,channel,mean_rssi,pdr,tx_count
// The reliability from src to dst is the mean over the channels of each channel's mean pdr. Only
// what was heard is recorded, so a channel that the JSON lists and that has no row counts as 0.
// Where no channels are listed, it is the plain mean of the rows.
import { mean } from '../../simulation/statistics';
import { quote } from '../../support/errors';
import { fail, Listing, type Sample } from '../listing';
import type { TopologyOptions } from '../options';
import { timeOf } from '../replay';
import { lineAt, type TextFile } from '../text';
import { counted, isMissing, isNumeric, plain, rounded, toFraction, wholeName } from '../words';
import { column } from './headings';
import { markedRows, type Row, rows, type Separator } from './rows';

const HEADER = /^(?=.*\bsrc\b)(?=.*\bdst\b)(?=.*\bpdr\b)(?=.*\b(datetime|channel)\b)[^{#\n]*$/im;

interface Direction {
  readonly byChannel: Map<string, number[]>;
  readonly attributes: Map<string, number>;
  readonly samples: Sample[];
}

export function looksLikeK7(start: string): boolean {
  return HEADER.test(start);
}

export function readK7(source: TextFile, { slotLength }: TopologyOptions): Listing {
  const found = HEADER.exec(source.text.slice(0, 100_000));
  if (!found) fail(source, undefined, 'not a K7 trace: no header has datetime, src, dst and pdr');
  const preamble = source.text.slice(0, found.index);
  const separator = (/[\t;,]/.exec(found[0])?.[0] ?? ' ') as Separator;
  const measurements = rows(source, separator, lineAt(source.text, found.index));
  const headings: string[] = measurements.next().value.cells;
  const [src, dst, pdr] = ['src', 'dst', 'pdr'].map((name) => {
    const at = headings.findIndex((heading) => plain(heading) === name);
    return at >= 0 ? at : fail(source, undefined, `not a K7 trace: there is no column "${name}"`);
  });
  const [time, channel] = [column(headings, 'time'), column(headings, 'channel')];
  const date = headings.findIndex((heading, i) => i !== time && plain(heading) === 'date');
  const numbersIn = (text = ''): string[] => text.match(/\d+(\.\d+)?/g)?.map(wholeName) ?? [];
  const listed = numbersIn(/"channels"+\s*:\s*\[(.*?)\]/s.exec(preamble)?.[1]);
  const channels = new Set(listed);

  const listing = new Listing(source);
  listing.measured = true;
  const directions = new Map<string, Direction>();
  const inPercent = headings[pdr].includes('%');
  let skipped = 0;
  for (const { cells, line: place } of measurements) {
    if (cells.length === 0) continue;
    if (cells.length > headings.length || cells.length <= Math.max(src, dst, pdr - 1)) {
      const counts = `this row has ${cells.length} cells, and the header has ${headings.length}`;
      fail(source, place, counts);
    }
    const [from, to, measured = ''] = [wholeName(cells[src]), wholeName(cells[dst]), cells[pdr]];
    if (!from || !to || isMissing(measured) || measured === headings[pdr]) {
      skipped++;
      continue;
    }
    const value = toFraction(measured, inPercent);
    if (!(value >= 0 && value <= 1)) {
      const reason = `a reliability must be a number from 0 to 1, not ${quote(measured)}`;
      fail(source, place, `pdr: ${reason}`);
    }
    let direction = directions.get(`${from}\0${to}`);
    if (!direction) {
      direction = { byChannel: new Map(), attributes: new Map(), samples: [] };
      directions.set(`${from}\0${to}`, direction);
      const { attributes, samples } = direction;
      listing.join({ from, to, directed: true, attributes, samples, place });
    }
    // A row may hold for a list of channels or, if it names none, for all.
    const named = numbersIn(cells[channel]);
    for (const name of named.length > 0 ? named : listed.length > 0 ? listed : ['']) {
      channels.add(name);
      if (!direction.byChannel.get(name)?.push(value)) direction.byChannel.set(name, [value]);
      if (slotLength === undefined) continue;
      direction.samples.push({
        ...timeOf(listing, cells[time], place, cells[date]),
        value,
        channel: name,
      });
    }
  }

  if (listed.length > 0) listing.channels = channels.size;
  let partial = 0;
  for (const { byChannel, attributes } of directions.values()) {
    const values = [...byChannel.values()];
    const overChannels = (mean(values.map(mean)) * values.length) / channels.size;
    attributes.set('pdr', rounded(listing.channels ? overChannels : mean(values.flat())));
    if (byChannel.size < channels.size) partial++;
  }
  if (partial > 0) {
    const reading = listing.channels
      ? 'such a channel is taken to deliver nothing'
      : 'the mean leaves those out. If they delivered nothing, add a first line {"channels": […]}';
    const which = `${partial} of ${counted(directions.size, 'direction')}`;
    source.note(`some of the ${channels.size} channels have no row in ${which}; ${reading}`);
  }
  if (skipped > 0) source.note(`skipped ${counted(skipped, 'row')} with no src, dst or pdr`);
  const isRow = ({ cells }: Row): boolean =>
    isNumeric(cells[pdr]) && cells.length <= headings.length;
  const marked = [...markedRows(source, separator)].filter(isRow);
  if (marked.length > 0) {
    const fix = 'if one starts with a name, put quotes around it';
    source.note(`read ${counted(marked.length, 'row')} as commented out; ${fix}`, marked[0].line);
  }
  sortNodes(listing);
  checkNodeCount(listing, preamble);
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
