// A K7 connectivity trace: a line of JSON, then one measurement a row, under the header
// datetime,src,dst,channel,mean_rssi,pdr,tx_count
// The reliability from src to dst is the mean over the channels of each channel's mean pdr. Only
// what was heard is recorded, so a channel that the JSON lists and that has no row counts as 0.
// Where no channels are listed, it is the plain mean of the rows.
import { mean } from '../../simulation/statistics';
import { quote } from '../../support/errors';
import { Listing, type Sample } from '../listing';
import type { TopologyOptions } from '../options';
import { timeOf } from '../replay';
import { lineAt, type TextFile } from '../text';
import { counted, isMissing, isNumeric, plain, rounded, toFraction, wholeName } from '../words';
import { noteMarked } from './comments';
import { endsOf } from './ends';
import { column } from './headings';
import { markedRows, type Row, rows, type Separator } from './rows';

const heads = (words: string): RegExp => new RegExp(`^(?!%|//)${words}[^{#\\n]*$`, 'im');
/** With these headings, a table is a trace even if it has lost its line of JSON. */
const HEADER = heads(
  String.raw`(?=.*\bsrc\b)(?=.*\bdst\b)(?=.*\bpdr\b)(?=.*\b(datetime|channel)\b)`,
);
const OTHER_HEADER = heads('(?=.*pdr)(?!.*":)');
const PREAMBLE = /^"?\{.*"(channels|node_count)".*\n+[^{}:\n]*pdr/i;
/** No radio has more channels. */
const WIDEST_RANGE = 1000;

interface Direction {
  readonly byChannel: Map<string, number[]>;
  readonly attributes: Map<string, number>;
  readonly samples: Sample[];
}

export function looksLikeK7(start: string): boolean {
  return HEADER.test(start) || PREAMBLE.test(start);
}

export function readK7(source: TextFile, { slotLength }: TopologyOptions): Listing {
  const start = source.text.slice(0, 100_000);
  const found = HEADER.exec(start) ?? OTHER_HEADER.exec(start);
  if (!found) source.fail('not a K7 trace: no header has datetime, src, dst and pdr');
  const preamble = start.slice(0, found.index);
  const separator = (/[\t;,]/.exec(found[0])?.[0] ?? ' ') as Separator;
  const measurements = rows(source, separator, lineAt(start, found.index));
  const headings: string[] = measurements.next().value.cells;
  const [ends, pdr] = [endsOf(headings), headings.map(plain).indexOf('pdr')];
  if (!ends || pdr < 0) source.fail('not a K7 trace: it needs the columns src, dst and pdr');
  const usual = ['src', 'dst'].map((name) => headings.map(plain).indexOf(name));
  const [src, dst] = usual.includes(-1) ? ends : usual;
  const [time, channel] = [column(headings, 'time'), column(headings, 'channel')];
  const date = headings.findIndex((heading, i) => i !== time && plain(heading) === 'date');
  const listed = channelsIn(/"channels"+\s*:\s*\[(.*?)\]/s.exec(preamble)?.[1], []);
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
      source.fail(counts, place);
    }
    const [from, to, measured = ''] = [wholeName(cells[src]), wholeName(cells[dst]), cells[pdr]];
    if (!from || !to || isMissing(measured) || measured === headings[pdr]) {
      skipped++;
      continue;
    }
    const value = toFraction(measured, inPercent);
    if (!(value >= 0 && value <= 1)) {
      source.fail(`pdr: a reliability must be a number from 0 to 1, not ${quote(measured)}`, place);
    }
    let direction = directions.get(`${from}\0${to}`);
    if (!direction) {
      direction = { byChannel: new Map(), attributes: new Map(), samples: [] };
      directions.set(`${from}\0${to}`, direction);
      const { attributes, samples } = direction;
      listing.join({ from, to, directed: true, attributes, samples, place });
    }
    // A row may hold for several channels or, if it names none, for all.
    const named = channelsIn(cells[channel], listed);
    for (const name of named.length > 0 ? named : listed.length > 0 ? listed : ['']) {
      channels.add(name);
      if (!direction.byChannel.get(name)?.push(value)) direction.byChannel.set(name, [value]);
      if (slotLength === undefined) continue;
      const when = timeOf(listing, cells[time], place, cells[date]);
      direction.samples.push({ ...when, value, channel: name });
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
  noteMarked(source, [...markedRows(source, separator)].filter(isRow));
  sortNodes(listing);
  const { size } = listing.nodes;
  const stated = Number(/"node_count"+\s*:\s*(\d+)/.exec(preamble)?.[1] ?? size);
  if (stated !== size)
    source.note(`node_count is ${stated}, but the rows have ${counted(size, 'node')}`, 1);
  return listing;
}

/** A range such as `11-14` holds the `listed` channels within it, or else each whole number. */
function channelsIn(cell = '', listed: string[]): string[] {
  const items = cell.match(/\d+(\.\d+)?( ?([-–:]|\.\.|to) ?\d+)*/g) ?? [];
  return items.flatMap((item) => {
    const ends = item.match(/\d+(\.\d+)?/g)!.map(wholeName);
    const [low, high] = ends.map(Number).sort((a, b) => a - b);
    if (ends.length !== 2 || high - low > WIDEST_RANGE) return ends;
    const within = listed.filter((name) => Number(name) >= low && Number(name) <= high);
    const each = Array.from({ length: high - low + 1 }, (_, i) => String(low + i));
    return within.length > 0 ? within : each;
  });
}

/** A trace has its nodes in the order that they happened to be heard. */
function sortNodes({ nodes }: Listing): void {
  const ids = [...nodes.keys()].sort((a, b) => Number(a) - Number(b) || (a < b ? -1 : 1));
  nodes.clear();
  for (const id of ids) nodes.set(id, undefined);
}
