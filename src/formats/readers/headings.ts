// The column headings that are recognised, compared without case, spacing or unit.
import { plain } from '../words';

const end = (words: string): RegExp => new RegExp(`^(node)?(${words})(node|mote)?(id|name)?$`);
const axis = (name: string): RegExp => {
  const word = '(pos|position|loc|location|coord|coordinate)?';
  return new RegExp(`^${word}${name}${word}(m|km|cm|ft)?$`);
};

const HEADINGS = {
  from: end('source|src|from|sender|tx|transmitter|origin|start|a|u|i|(node|mote|n|id|end)1'),
  to: end('target|dst|dest|destination|to|receiver|rx|end|b|v|j|(node|mote|n|id|end)2'),
  /** Says that its row is a header, though it is never a reliability. */
  measure: /^(weight|distance|dist|length|cost|capacity|delay|latency|rssi|snr|etx|loss)$/,
  rowNumber: /^(|id|no|index|(edge|link)(id)?)$/,
  name: /^((node|mote|sensor|device|station)(id|name)?|id|name|label)$/,
  x: axis('(x|east|easting)'),
  y: axis('(y|north|northing)'),
  z: axis('z'),
  latitude: /^lat(itude)?$/,
  longitude: /^(lon|lng|long|longitude)$/,
};

/** The first column with such a heading, or -1. */
export function column(cells: readonly string[], kind: keyof typeof HEADINGS): number {
  return cells.findIndex((cell) => HEADINGS[kind].test(plain(cell)));
}

/** The columns with both headings, if both are there. */
export function columns(
  cells: readonly string[],
  ...kinds: [keyof typeof HEADINGS, keyof typeof HEADINGS]
): number[] | undefined {
  const found = kinds.map((kind) => column(cells, kind));
  return found.includes(-1) ? undefined : found;
}

export function hasPositions(cells: readonly string[]): boolean {
  return Boolean(columns(cells, 'x', 'y') ?? columns(cells, 'latitude', 'longitude'));
}
