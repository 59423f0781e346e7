// jsdom lays nothing out. Plotly needs only the boxes of text, rectangles and groups of them, and
// those follow from the font's metrics.
import { svgPathProperties } from 'svg-path-properties';
import { extentOf } from '../axes';
import { type Family, familyOf, LINE_SPACING, metricsOf } from './fonts';

type Corner = [x: number, y: number];

const BOLD_WIDTH = 1.12;

/** Gives a window's SVG elements the measuring methods of a browser's. */
export function addGeometry(Svg: typeof SVGElement): void {
  Object.assign(Svg.prototype, {
    getBBox(this: SVGElement) {
      return boxAround(cornersOf(this));
    },
    getComputedTextLength(this: SVGElement) {
      return textWidth(this);
    },
    getBoundingClientRect(this: SVGElement) {
      const onPage = (corners: Corner[], element: Element | null): Corner[] =>
        element instanceof Svg
          ? onPage(transformed(corners, element), element.parentElement)
          : corners;
      return boxAround(this.localName === 'svg' ? cornersOf(this) : onPage(cornersOf(this), this));
    },
    getTotalLength(this: SVGElement) {
      return pathOf(this).getTotalLength();
    },
    getPointAtLength(this: SVGElement, length: number) {
      return pathOf(this).getPointAtLength(length);
    },
  });
}

/** The last path, as a contour's label is tried at many places along it. */
let last: { text: string; path: InstanceType<typeof svgPathProperties> } | undefined;

/** Plotly measures paths to put heads on arrows and labels on contours. */
function pathOf(element: Element): InstanceType<typeof svgPathProperties> {
  const text = element.getAttribute('d') || 'M0,0';
  if (text !== last?.text) last = { text, path: new svgPathProperties(text) };
  return last.path;
}

const numbersIn = (text: string | null): number[] =>
  (text?.match(/-?[\d.]+(e[-+]?\d+)?/g) ?? []).map(Number);

const attribute = (element: Element, name: string): number =>
  numbersIn(element.getAttribute(name))[0] ?? 0;

function fontSize(element: Element | null): number {
  if (!element) return 12;
  const [, size, unit] =
    /font-size:\s*([\d.]+)(%?)/.exec(element.getAttribute('style') ?? '') ?? [];
  if (size && !unit) return Number(size);
  return (fontSize(element.parentElement) * Number(size ?? 100)) / 100;
}

function fontFamily(element: Element | null): Family {
  const [, list] = /font-family:([^;]+)/.exec(element?.getAttribute('style') ?? '') ?? [];
  return list || !element ? familyOf(list ?? '') : fontFamily(element.parentElement);
}

function textWidth(element: Element): number {
  const font = metricsOf(fontFamily(element));
  let width = 0;
  for (const child of Array.from(element.childNodes)) {
    const text = child.nodeType === child.TEXT_NODE && child.textContent!.replaceAll('\u200b', '');
    width +=
      text === false ? textWidth(child as Element) : font.getAdvanceWidth(text, fontSize(element));
  }
  return /font-weight:\s*bold/.test(element.getAttribute('style') ?? '')
    ? BOLD_WIDTH * width
    : width;
}

function rectangle(x: number, y: number, width: number, height: number): Corner[] {
  return [x, x + width].flatMap((left) => [y, y + height].map((top): Corner => [left, top]));
}

/** In the element's own coordinates. */
function cornersOf(element: SVGElement): Corner[] {
  if (element.style.display === 'none') return [];
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((x) => attribute(element, x));
  if (['rect', 'svg'].includes(element.localName)) return rectangle(x, y, width, height);
  if (['text', 'tspan'].includes(element.localName)) return textCorners(element, x, y);
  const children = Array.from(element.children) as SVGElement[];
  return children.flatMap((child) => transformed(cornersOf(child), child));
}

function textCorners(text: SVGElement, x: number, y: number): Corner[] {
  if (!text.textContent) return [];
  const [font, size] = [metricsOf(fontFamily(text)), fontSize(text)];
  const lines = Array.from(text.children).filter((child) => child.classList.contains('line'));
  const width = Math.max(...(lines.length > 0 ? lines : [text]).map(textWidth));
  const anchor = text.getAttribute('text-anchor') ?? text.style.getPropertyValue('text-anchor');
  const left = x - width * (anchor === 'middle' ? 0.5 : anchor === 'end' ? 1 : 0);
  const drop = attribute(text, 'dy') * (text.getAttribute('dy')?.endsWith('em') ? size : 1);
  const ascent = Math.round((size * font.ascender) / font.unitsPerEm);
  const descent = Math.round((-size * font.descender) / font.unitsPerEm);
  const further = Math.max(0, lines.length - 1) * LINE_SPACING * size;
  return rectangle(left, y + drop - ascent, width, ascent + descent + further);
}

/** From the element's coordinates to its parent's. */
function transformed(corners: Corner[], element: Element): Corner[] {
  const steps = [...(element.getAttribute('transform') ?? '').matchAll(/(\w+)\(([^)]*)\)/g)];
  return steps.reduceRight((moved, [, kind, text]) => {
    const [a, b, c] = numbersIn(text);
    const [cos, sin] = [Math.cos((a * Math.PI) / 180), Math.sin((a * Math.PI) / 180)];
    return moved.map(([x, y]): Corner => {
      if (kind === 'translate') return [x + a, y + (b ?? 0)];
      if (kind === 'scale') return [x * a, y * (b ?? a)];
      const [dx, dy] = [x - (b ?? 0), y - (c ?? 0)];
      return [x - dx + dx * cos - dy * sin, y - dy + dx * sin + dy * cos];
    });
  }, corners);
}

function boxAround(corners: Corner[]): Omit<DOMRect, 'toJSON'> {
  const all = corners.length > 0 ? corners : [[0, 0]];
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extentOf(all.map((x) => x[axis])));
  return { x: left, y: top, left, right, top, bottom, width: right - left, height: bottom - top };
}
