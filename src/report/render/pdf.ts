import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import addSvg from 'svg-to-pdfkit';
import { FONT_FILES } from './fonts';

const POINTS_PER_PIXEL = 0.75;

/** One page of the chart's own size. It has a fixed date, so that its bytes repeat. */
export function toPdf(svg: string, pixels: { width: number; height: number }): Promise<Uint8Array> {
  const size = [pixels.width, pixels.height].map((length) => length * POINTS_PER_PIXEL);
  const info = { Creator: 'age-debt', CreationDate: new Date(0) };
  const document = new PDFDocument({ size, margin: 0, info, font: FONT_FILES.regular });
  addSvg(document, svg, 0, 0, {
    fontCallback: (_, bold) => (bold ? FONT_FILES.bold : FONT_FILES.regular),
  });
  document.end();
  return buffer(document);
}
