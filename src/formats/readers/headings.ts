// The column headings that are recognised, compared without case, spacing or unit.
import { plain } from '../words';

const end = (words: string): RegExp => new RegExp(`^(node)?(${words})(node|mote)?(id|name)?$`);
const axis = (name: string): RegExp => {
  const word = '(pos|position|loc|location|coord|coordinate)?';
  return new RegExp(`^${word}${name}${word}(m|km|cm|ft)?$`);
};

const DELIVERY =
  'reliability|pdr|prr|p|(packet)?(delivery|reception|success)(ratio|rate|prob|probability)';
const PROPERTY = 'priority|importance|(arrival)?rate|period|deadline|count|type|lqi|hops';
const RUN = 'run|trial|experiment|round|epoch|seed|seq|sequence';

const HEADINGS = {
  reliability: new RegExp(`^((link|mean|avg)?(${DELIVERY})(percent|pct|ab|forward)?|atob)$`),
  reverse: new RegExp(`^((${DELIVERY})(ba|back|reverse)|reverse(${DELIVERY})|btoa)$`),
  distance: /^(link|edge)?(distance|dist|length|len)(in)?(k?m|cm|ft|met(er|re)s)?$/,
  from: end('source|src|from|sender|tx|transmitter|origin|start|a|u|i|(node|mote|n|id|end)1'),
  to: end('target|dst|dest|destination|to|receiver|rx|end|b|v|j|(node|mote|n|id|end)2'),
  /** Says that its row is a header, though it is never a reliability. */
  measure: /^(weight|cost|capacity|delay|latency|rssi|snr|etx|loss)$/,
  /** Like a measure, it is never a node. */
  property: new RegExp(`^(${PROPERTY}|(${RUN})(id|no|number)?)$`),
  time: /^(t|time|timestamp|datetime|date|slot|asn|sec|seconds)(s|ms|utc)?$/,
  channel: /^(channels?|chan|ch)$/,
  /** Words for the other end of a link, which do not say that it is the receiver. */
  peer: /parent|child|neighbou?r|peer|next|gateway|sink|relay|server|other|node|mote|^(ap|bs)|[2b]$/,
  rowNumber: /^(|id|no|index|(edge|link)(id)?)$/,
  name: /^((node|mote|sensor|device|station|user|client|flow)(id|name)?|id|name|label)$/,
  x: axis('(x|east|easting)'),
  y: axis('(y|north|northing)'),
  z: axis('z'),
  latitude: /^lat(itude)?$/,
  longitude: /^(lon|lng|long|longitude)$/,
};
type Kind = keyof typeof HEADINGS;

/** These have other meanings too, so a clearer heading goes before them. */
export const UNCLEAR = /^(.|start|end|tx|rx|date)$/;

/** The first column with such a heading, or -1. */
export function column(cells: readonly string[], kind: Kind): number {
  const fits = (cell: string): boolean => HEADINGS[kind].test(plain(cell));
  const clear = cells.findIndex((x) => fits(x) && !UNCLEAR.test(plain(x)));
  return clear >= 0 ? clear : cells.findIndex(fits);
}

export function isHeading(cell: string, ...kinds: Kind[]): boolean {
  return kinds.some((kind) => HEADINGS[kind].test(plain(cell)));
}

export function isMeasure(cell: string): boolean {
  return isHeading(cell, 'reliability', 'reverse', 'measure', 'distance');
}

/** The columns with both headings, if both are there. */
export function columns(cells: readonly string[], ...kinds: [Kind, Kind]): number[] | undefined {
  const found = kinds.map((kind) => column(cells, kind));
  return found.includes(-1) ? undefined : found;
}

export function hasPositions(cells: readonly string[]): boolean {
  return Boolean(columns(cells, 'x', 'y') ?? columns(cells, 'latitude', 'longitude'));
}
