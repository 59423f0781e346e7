// Plotly paints a heatmap on a canvas, which jsdom lacks. It only fills rectangles or sets pixels,
// and then asks for a PNG.
import { deflateSync } from 'node:zlib';

export function addCanvas(Canvas: typeof HTMLCanvasElement): void {
  const painted = new WeakMap<HTMLCanvasElement, Uint8ClampedArray>();
  Object.assign(Canvas.prototype, {
    getContext(this: HTMLCanvasElement) {
      const { width, height } = this;
      const data = new Uint8ClampedArray(4 * width * height);
      painted.set(this, data);
      return {
        fillStyle: '',
        createImageData: () => ({ data }),
        putImageData() {},
        fillRect(left: number, top: number, across: number, down: number) {
          const [r, g, b, opacity = 1] = this.fillStyle.match(/[\d.e-]+/g)!.map(Number);
          const color = [r, g, b, 255 * opacity];
          const [[x0, x1], [y0, y1]] = [span(left, across, width), span(top, down, height)];
          for (let y = y0; y < y1; y++) {
            for (let x = x0; x < x1; x++) data.set(color, 4 * (y * width + x));
          }
        },
      };
    },
    toDataURL(this: HTMLCanvasElement) {
      return `data:image/png;base64,${png(painted.get(this)!, this).toString('base64')}`;
    },
  });
}

const span = (start: number, length: number, size: number): number[] => [
  Math.max(0, Math.round(Math.min(start, start + length))),
  Math.min(size, Math.round(Math.max(start, start + length))),
];

const word = (value: number): Buffer => Buffer.from([24, 16, 8, 0].map((bits) => value >>> bits));

/** Eight bits each of red, green, blue and opacity, with no row filtered. */
function png(pixels: Uint8ClampedArray, { width, height }: HTMLCanvasElement): Buffer {
  const rows = Buffer.alloc(height * (4 * width + 1));
  for (let y = 0; y < height; y++) {
    rows.set(pixels.subarray(4 * width * y, 4 * width * (y + 1)), y * (4 * width + 1) + 1);
  }
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', word(width), word(height), Buffer.from([8, 6, 0, 0, 0])),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND'),
  ]);
}

function chunk(type: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  let crc = ~0;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return Buffer.concat([word(body.length - 4), body, word(~crc)]);
}
