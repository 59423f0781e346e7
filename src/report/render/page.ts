import { readFileSync } from 'node:fs';
import type { Figure } from '../figure';
import { scriptJson } from '../escape';

/** A figure as plotly's `newPlot` takes it, written for a script. */
export function liveFigure(figure: Figure): string {
  return scriptJson({ config: { displaylogo: false, showSendToCloud: false }, ...figure });
}

/** A page that holds plotly itself. */
export function toPage(figure: Figure): string {
  const plotly = readFileSync(require.resolve('plotly.js-dist'), 'utf8');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>age-debt chart</title>
<div id="chart"></div>
<script>${plotly.replace(/<(\/script|!--)/gi, '\\x3C$1')}</script>
<script>Plotly.newPlot('chart', ${liveFigure(figure)});</script>
</html>
`;
}
