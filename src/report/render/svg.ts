import type { DOMWindow } from 'jsdom';
import { InputError, NotApplicableError, quote, unknownName } from '../../support/errors';
import { familyOf, firstOf, metricsOf } from './fonts';
import { plotlyWindow } from './plotly';

/** The kinds of trace that need WebGL, map tiles or a full canvas. */
const NEEDS_BROWSER =
  /3d$|geo$|^(scatter|density)map$|^choropleth|surface|volume|cone|tube|splom|parcoords|image/;

let shared: DOMWindow | undefined;

/** Draws a figure, given as JSON. The same figure gives the same bytes. */
export async function toSvg(json: string): Promise<string> {
  const window = (shared ??= plotlyWindow());
  const { Plotly, document } = window;
  // Plotly takes only the window's own objects for plain ones.
  const figure = window.JSON.parse(json);
  figure.config = window.JSON.parse('{ "staticPlot": true }');
  figure.data.forEach((trace: { uid?: string; type?: string }, i: number) => {
    trace.uid ??= `t${i}`;
    trace.type = registered(window, trace.type, i);
  });
  const plot = document.body.appendChild(document.createElement('div'));
  try {
    const { _fullLayout } = await Plotly.newPlot(plot, figure);
    const problems = new Set([...plot.querySelectorAll('text')].flatMap(setFont));
    if (problems.size > 0) console.warn([...problems].slice(0, 5).join('\n'));
    for (const image of plot.querySelectorAll('.hm image')) {
      image.setAttribute('image-rendering', 'optimizeSpeed'); // a heatmap's cells stay sharp
    }
    const svg: string = Plotly.Snapshot.toSVG(plot, 'svg');
    // The plot's random id is in the names of its clip paths.
    const id = new RegExp(`((?:id="|#)[a-z-]+[0-9]*-?)${_fullLayout._uid}`, 'g');
    return `${svg.replace(id, '$1chart')}\n`;
  } finally {
    Plotly.purge(plot);
    plot.remove();
  }
}

/** Loads the code that draws a kind of trace. */
function registered({ Plotly, traceTypes }: DOMWindow, given = 'scatter', trace: number): string {
  const [type, path] = [String(given).replace(/gl$/, ''), ['data', trace, 'type']];
  const known = ['scatter', ...Object.keys(traceTypes)];
  if (!known.includes(type)) throw new InputError(unknownName('type of trace', given, known), path);
  if (NEEDS_BROWSER.test(type)) {
    throw new NotApplicableError(`only a live chart or the format "html" can show a ${type}`, path);
  }
  if (type !== 'scatter') Plotly.register(traceTypes[type]());
  return type;
}

/** Gives a label the font that it was measured in, and says what of it cannot be drawn. */
function setFont({ style, textContent }: SVGTextElement): string[] {
  const [list, text] = [style.fontFamily, textContent ?? ''];
  const [asked, family] = [firstOf(list), familyOf(list)];
  const problems = [];
  if (list && asked !== family) {
    style.fontFamily = `${family}, ${list}`;
    // Open Sans is plotly's default, which nobody asked for.
    if (!/^(serif|sans-serif|monospace|Open Sans)$/.test(asked)) {
      problems.push(`Still pictures have no font ${quote(asked)}, and use ${family}.`);
    }
  }
  if (/\$[^$]+\$/.test(text)) {
    problems.push(
      `${quote(text)} is drawn as typed: charts have no LaTeX. Use letters such as α and ².`,
    );
  }
  const letters = text.match(/[^\s\p{C}]/gu) ?? [];
  if (letters.some((letter) => metricsOf(family).charToGlyphIndex(letter) <= 0)) {
    problems.push(`${family} lacks letters of ${quote(text)}, so PNG and PDF cannot show them.`);
  }
  return problems;
}
