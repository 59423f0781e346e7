import { Resvg } from '@resvg/resvg-js';
import { InputError, quote } from '../../support/errors';
import { FONT_FAMILY, FONT_FILES } from './fonts';

const LARGEST_SCALE = 10;

export function toPng(svg: string, scale: number): Uint8Array {
  if (!(scale > 0 && scale <= LARGEST_SCALE)) {
    throw new InputError(`expected 0 to ${LARGEST_SCALE}, not ${quote(scale)}`, ['scale']);
  }
  const fontFiles = Object.values(FONT_FILES);
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: FONT_FAMILY };
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: scale }, font }).render().asPng();
}
