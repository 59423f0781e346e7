// Under a picture of a run: a strip for each source with arrivals and for each link that changes.
import { mean } from '../../simulation/statistics';
import type { Panel } from '../chart';
import { escapeMarkup } from '../escape';
import type { View } from './view';

/** Of each kind. Those at the ends of the drawn pairs come first. */
const MOST_STRIPS = 8;
/** Past this, a cell is the mean of several slots. */
const MOST_CELLS = 500;

export function surroundings({ trace, records, pairs }: View): Panel[] {
  const { arrivals = [], links = [] } = trace;
  const ends = pairs.map((pair) => trace.pairs[pair].split('→'));
  const nearness = (nodes: string[]): number =>
    Math.max(0, ...ends.map(([from, to]) => 2 * +nodes.includes(from) + +nodes.includes(to)));
  const kinds: { name: string; near: number; values: (number | boolean)[] }[][] = [
    arrivals.map(({ source, arrived }) => {
      return { name: `updates at ${source}`, near: nearness([`${source}`]), values: arrived };
    }),
    links.map(({ link, reliabilities }) => {
      return { name: `link ${link}`, near: nearness(link.split(/[–→]/)), values: reliabilities };
    }),
  ];
  const strips = kinds.flatMap((kind) =>
    kind.sort((a, b) => b.near - a.near).slice(0, MOST_STRIPS),
  );
  if (strips.length === 0) return [];

  const stride = Math.ceil(records.length / MOST_CELLS);
  const cells = Array.from({ length: Math.ceil(records.length / stride) }, (_, i) =>
    records.slice(i * stride, (i + 1) * stride),
  );
  const over = (values: readonly (number | boolean)[]): number[] =>
    cells.map((cell) => Number(mean(cell.map((i) => +values[i])).toFixed(2)));
  const heatmap = {
    ...{ type: 'heatmap', x: over(trace.slots), y: strips.map(({ name }) => escapeMarkup(name)) },
    ...{ z: strips.map(({ values }) => over(values)), zmin: 0, zmax: 1, ygap: 4, showscale: false },
    colorscale: ['#f2f2f2', '#33475b'].map((color, value) => [value, color]),
    hovertemplate: '%{y}, slot %{x}: %{z}<extra></extra>',
  };
  const all = arrivals.length + links.length;
  const meanings = ['an update arrives', 'the link is good'].filter((_, i) => kinds[i].length > 0);
  const title = `Dark: ${meanings.join(', or ')}${all > strips.length ? ` (${strips.length} of ${all})` : ''}`;
  const yaxis = { type: 'category', autorange: 'reversed', showgrid: false, dtick: 1 };
  return [{ title, height: 20 * strips.length, series: [], draw: () => [heatmap], yaxis }];
}
