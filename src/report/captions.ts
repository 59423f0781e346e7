// Titles and notes are broken into lines, and a figure's panels move apart to make room for them.
import { isObject } from '../support/objects';
import { type Attributes, type Figure, HEADING, NOTE } from './figure';
import { LINE_SPACING, metricsOf } from './render/fonts';

/** A bold letter's width, as a multiple of the usual. */
const BOLD_WIDTH = 1.15;
/** What a tick and its gap take beside a label, and how far a title may overhang its axis. */
const TICK = 10;
const OVERHANG = 12;
/** The least share of a note's width that the axis above it has. */
const LABELLED_SHARE = 0.8;

/** A layout's axes, with `letters` such as `x`, or `xy` for all. */
export const axesOf = (layout: Attributes, letters: string): Attributes[] =>
  Object.keys(layout)
    .filter((key) => new RegExp(`^[${letters}]axis\\d*$`).test(key))
    .map((key) => layout[key])
    .filter(isObject);

export const annotationsNamed = ({ annotations }: Attributes, name: string): Attributes[] =>
  [annotations].flat().filter((x): x is Attributes => isObject(x) && x.name === name);

/** The width of one line of a plotly label, in the serif font. */
export function widthOf(label: string, size: number): number {
  const plain = label.replace(/<[^>]*>/g, '').replace(/&[#\w]+;/g, '&');
  const width = metricsOf('DejaVu Serif').getAdvanceWidth(plain, size);
  return label.includes('<b>') ? BOLD_WIDTH * width : width;
}

/** The width of the longest text among these values. */
export const widestOf = (values: unknown[], size: number): number =>
  values.reduce(
    (most: number, x) => Math.max(most, typeof x === 'string' ? widthOf(x, size) : 0),
    0,
  );

/** Breaks the label's `text` into lines that fit, and returns the height of the lines it added. */
export function wrap(label: unknown, room: number, size: number): number {
  if (!isObject(label) || typeof label.text !== 'string') return 0;
  const weight = label.text.includes('<b>') ? '<b>' : '';
  const given = label.text.split('<br>');
  const lines = given.flatMap((line) => {
    const [first, ...words] = line.split(/ (?![^<]*>)/);
    const parts = [first];
    for (const word of words) {
      const longer = `${parts.at(-1)} ${word}`;
      if (widthOf(weight + longer, size) <= room) parts[parts.length - 1] = longer;
      else parts.push(word);
    }
    return parts;
  });
  label.text = lines.join('<br>');
  return Math.ceil((lines.length - given.length) * LINE_SPACING * size);
}

/**
 * Puts the note, if there is one, under the x axis, and returns the bottom margin that both need.
 * @param axis The height of a line of labels and a title.
 */
export function fitNote(
  { data, layout }: Figure,
  room: number,
  size: number,
  axis: number,
): number {
  const [note] = annotationsNamed(layout, NOTE);
  if (!note) return axis;
  // Plotly turns names that do not fit side by side, and they then push the title down.
  const last = data.filter((trace) => trace.xaxis === data.at(-1)!.xaxis).flatMap(({ x }) => x);
  const names = [...new Set(last)];
  const widest = widestOf(names, size);
  const drop = axis + (names.length * (widest + TICK) > LABELLED_SHARE * room ? widest : 0);
  wrap(note, room, size);
  note.yshift = -drop;
  return Math.ceil(drop + (String(note.text).split('<br>').length * LINE_SPACING + 1) * size);
}

/** Wraps the titles of axes and panels in place, and returns the plot's new height. All are in pixels. */
export function fitCaptions(
  { data, layout }: Figure,
  page: { width: number; plot: number; left: number; right: number; text: number },
): number {
  const { width, plot, right, text } = page;
  const domainOf = (axis: unknown): number[] =>
    (isObject(axis) && (axis.domain as number[])) || [0, 1];
  for (const axis of axesOf(layout, 'y')) {
    const [bottom, top] = domainOf(axis);
    wrap(axis.title, (top - bottom) * plot + OVERHANG, text);
  }

  // Names on a y axis push the plot to the right.
  const names = [
    ...axesOf(layout, 'y').map((axis) => axis.ticktext),
    ...data.map(({ y }) => y),
  ].flat();
  const left = Math.max(page.left, widestOf([...new Set(names)], text) + TICK);
  const room = width - left - right;
  const headings = annotationsNamed(layout, HEADING);
  // Each gap opens at a height in the plot: just below an axis, or just above a panel.
  const gaps = [
    ...axesOf(layout, 'x').map(({ title, anchor = 'y' }) => ({
      at: domainOf(layout[`yaxis${String(anchor).slice(1)}`])[0] - Number.EPSILON,
      height: wrap(title, room, text),
    })),
    ...headings.map((heading) => ({ at: Number(heading.y), height: wrap(heading, room, text) })),
  ];
  const below = (y: number): number =>
    gaps.reduce((sum, { at, height }) => sum + (at < y ? height : 0), 0);
  const total = plot + below(Infinity);
  if (total === plot) return plot;
  const moved = (y: number): number => (y * plot + below(y)) / total;
  for (const axis of axesOf(layout, 'y')) axis.domain = domainOf(axis).map(moved);
  for (const heading of headings) heading.y = moved(Number(heading.y));
  return total;
}
