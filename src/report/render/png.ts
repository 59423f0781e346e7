import { Resvg } from '@resvg/resvg-js';
import { InputError, quote } from '../../support/errors';
import { FAMILIES, fontFile } from './fonts';

const LARGEST_SCALE = 10;

export function toPng(svg: string, scale: number): Uint8Array {
  if (!(scale > 0 && scale <= LARGEST_SCALE)) {
    throw new InputError(`expected 0 to ${LARGEST_SCALE}, not ${quote(scale)}`, ['scale']);
  }
  const fontFiles = FAMILIES.flatMap((family) =>
    [false, true].flatMap((bold) => [fontFile(family, bold), fontFile(family, bold, true)]),
  );
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: FAMILIES[0] };
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: scale }, font }).render().asPng();
}
