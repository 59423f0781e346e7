// The same font files are measured, drawn and embedded, so that a chart is the same on every machine.
import { readFileSync } from 'node:fs';
import type { Font } from 'opentype.js';
import { opentype } from '../packages';

const FACES = {
  'DejaVu Sans': { file: 'DejaVuSans', slant: 'Oblique' },
  'DejaVu Serif': { file: 'DejaVuSerif', slant: 'Italic' },
  'DejaVu Sans Mono': { file: 'DejaVuSansMono', slant: 'Oblique' },
};
export type Family = keyof typeof FACES;
export const FAMILIES = Object.keys(FACES) as Family[];

/** The first name in a CSS list of fonts. */
export const firstOf = (list: string): string => list.split(',')[0].replace(/['"]/g, '').trim();

/** The family that is drawn for a CSS list of fonts: the one named, or else the most alike. */
export function familyOf(list: string): Family {
  const named = FAMILIES.find((family) => family === firstOf(list));
  if (named) return named;
  if (/mono|courier|consolas/i.test(list)) return 'DejaVu Sans Mono';
  const serif = /(?<!sans.)serif|times|roman|georgia|palatino|garamond|computer modern/i;
  return serif.test(list) ? 'DejaVu Serif' : 'DejaVu Sans';
}

export function fontFile(family: Family, bold = false, italic = false): string {
  const { file, slant } = FACES[family];
  const style = `${bold ? 'Bold' : ''}${italic ? slant : ''}`;
  return require.resolve(`dejavu-fonts-ttf/ttf/${file}${style && `-${style}`}.ttf`);
}

/** Plotly's distance between lines, as a multiple of the text's size. */
export const LINE_SPACING = 1.3;

const loaded: Partial<Record<Family, Font>> = {};

export function metricsOf(family: Family): Font {
  const bytes = (): ArrayBuffer => new Uint8Array(readFileSync(fontFile(family))).buffer;
  return (loaded[family] ??= opentype().parse(bytes(), { lowMemory: true }));
}
