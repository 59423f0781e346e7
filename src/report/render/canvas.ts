// Plotly paints a heatmap on a canvas, which jsdom lacks. It only fills rectangles or sets pixels,
// and then asks for a PNG.
import { PNG } from 'pngjs';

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
      const image = new PNG({ width: this.width, height: this.height });
      image.data.set(painted.get(this)!);
      return `data:image/png;base64,${PNG.sync.write(image).toString('base64')}`;
    },
  });
}

const span = (start: number, length: number, size: number): number[] => [
  Math.max(0, Math.round(Math.min(start, start + length))),
  Math.min(size, Math.round(Math.max(start, start + length))),
];
