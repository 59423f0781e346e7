import { buffer } from 'node:stream/consumers';
import addSvg from 'svg-to-pdfkit';
import { familyOf, fontFile } from './fonts';

const POINTS_PER_PIXEL = 0.75;

/** One page of the chart's own size. It has a fixed date, so that its bytes repeat. */
export async function toPdf(
  svg: string,
  pixels: { width: number; height: number },
): Promise<Uint8Array> {
  // pdfkit's CommonJS build requires an ES module, which Node refuses before 20.19.
  const { default: PDFDocument } = await import('pdfkit');
  const size = [pixels.width, pixels.height].map((length) => length * POINTS_PER_PIXEL);
  const info = { Creator: 'age-debt', CreationDate: new Date(0) };
  const document = new PDFDocument({ size, margin: 0, info, font: '' });
  addSvg(document, svg, 0, 0, {
    fontCallback: (list, bold, italic) => fontFile(familyOf(list ?? ''), bold, italic),
  });
  document.end();
  return buffer(document);
}
