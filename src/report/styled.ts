// A user's own series take their colours from their places in a chart. Traces remember how they were
// drawn, so that charts which are stacked can agree on those colours.
import type { Attributes } from './figure';
import { type Style, stylesOf } from './styles';

type Traces = Attributes[];

interface Drawing {
  names: readonly string[];
  styles: Style[];
  draw(styles: Style[]): Traces;
}

const drawings = new WeakMap<Traces, Drawing>();

/** The traces of a panel with these series. */
export function styled(
  names: Drawing['names'],
  draw: Drawing['draw'],
  styles = stylesOf(names),
): Traces {
  const traces = draw(styles);
  drawings.set(traces, { names, styles, draw });
  return traces;
}

/** Each panel's traces. If a series has two styles, the panels that share series are drawn again. */
export function styledAlike(panels: Traces[]): Traces[] {
  const all = panels.flatMap((traces) => drawings.get(traces) ?? []);
  const stylesFor = (name: string): string[] =>
    all
      .filter(({ names }) => name !== '' && names.includes(name))
      .map(({ names, styles }) => JSON.stringify(styles[names.indexOf(name)]));
  const sharing = all.filter(({ names }) => names.some((name) => stylesFor(name).length > 1));
  const names = [...new Set(sharing.flatMap((drawing) => drawing.names))];
  if (names.every((name) => new Set(stylesFor(name)).size <= 1)) return panels;
  const styles = stylesOf(names);
  return panels.map((traces) => {
    const drawing = drawings.get(traces);
    if (!drawing || !sharing.includes(drawing)) return traces;
    const common = drawing.names.map((name) => styles[names.indexOf(name)]);
    return styled(drawing.names, drawing.draw, common);
  });
}
