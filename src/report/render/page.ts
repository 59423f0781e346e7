import { readFileSync } from 'node:fs';
import { type Figure, layered } from '../figure';
import { scriptJson } from '../escape';

/** A figure as plotly's `newPlot` takes it, written for a script. */
export function liveFigure(figure: Figure): string {
  const config = { displaylogo: false, showSendToCloud: false, ...figure.config };
  return scriptJson({ ...layered(figure), config });
}

/**
 * A browser's function that draws a figure in an element, and narrows it whenever that is too
 * narrow. A legend at the side then moves below, to leave the plot its room.
 */
export const DRAW = `async (Plotly, element, figure) => {
  const { layout } = figure;
  const named = figure.data.filter((trace) => trace.showlegend ?? trace.name).length;
  const movable = layout.showlegend !== false && named > 0 && !layout.legend?.orientation;
  const fitted = (width) => {
    if (width >= 640 || width === layout.width || !movable) return { ...figure, layout: { ...layout, width } };
    const legend = { orientation: 'h', traceorder: 'normal', x: 0, xanchor: 'left', y: 0, yref: 'container', yanchor: 'bottom', font: { size: 12 } };
    const added = 20 * Math.ceil(named / 2);
    const [height, margin] = [layout.height + added, { ...layout.margin, b: layout.margin.b + added }];
    const listed = new Set();
    const repeats = ({ showlegend, legendgroup }) => showlegend && legendgroup && listed.size === listed.add(legendgroup).size;
    const data = figure.data.map((trace) => ({ ...trace, legend: 'legend', ...(repeats(trace) && { showlegend: false }) }));
    return { ...figure, data, layout: { ...layout, width, height, margin, legend } };
  };
  let drawn;
  const draw = () => {
    const width = Math.min(layout.width, element.clientWidth || drawn || Infinity);
    if (width !== drawn) return Plotly.react(element, structuredClone(fitted(drawn = width)));
  };
  element.style.cssText = 'width: 100%; contain: inline-size';
  await draw();
  new ResizeObserver(() => requestAnimationFrame(draw)).observe(element);
}`.replace(/\n\s*/g, ' ');

/** A page that holds plotly itself. */
export function toPage(figure: Figure): string {
  const plotly = readFileSync(require.resolve('plotly.js-dist'), 'utf8');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>age-debt chart</title>
<div id="chart"></div>
<script>${plotly.replace(/<(\/script|!--)/gi, '\\x3C$1')}</script>
<script>(${DRAW})(Plotly, document.getElementById('chart'), ${liveFigure(figure)});</script>
</html>
`;
}
