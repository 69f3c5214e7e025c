import { createContext, encode } from '../../image/canvas.js';

export const MAX_ZOOM = 5;
/** This is large enough for any avatar, and quick to encode. */
const MAX_SIDE_PX = 1024;

const clamp = (value: number, min: number, max: number) => Math.min(max, Math.max(min, value));

/** A square selection that always stays inside its photo. */
export class Crop {
  readonly #photo: ImageBitmap;
  #zoom = 1;
  /** The square's centre, in the photo's pixels. */
  #x: number;
  #y: number;

  constructor(photo: ImageBitmap) {
    this.#photo = photo;
    this.#x = photo.width / 2;
    this.#y = photo.height / 2;
  }

  get zoom() {
    return this.#zoom;
  }

  set zoom(zoom: number) {
    this.#zoom = clamp(zoom, 1, MAX_ZOOM);
    this.move(0, 0);
  }

  /** Moves the photo under the square, by fractions of the square's side. */
  move(right: number, down: number) {
    const side = this.#side;
    this.#x = clamp(this.#x - right * side, side / 2, this.#photo.width - side / 2);
    this.#y = clamp(this.#y - down * side, side / 2, this.#photo.height - side / 2);
  }

  draw(context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D) {
    const { width, height } = context.canvas;
    const side = this.#side;
    const left = this.#x - side / 2;
    const top = this.#y - side / 2;
    context.imageSmoothingQuality = 'high';
    context.clearRect(0, 0, width, height);
    context.drawImage(this.#photo, left, top, side, side, 0, 0, width, height);
  }

  toBlob(): Promise<Blob> {
    const side = Math.min(MAX_SIDE_PX, Math.ceil(this.#side));
    const context = createContext({ width: side, height: side });
    this.draw(context);
    return encode(context.canvas);
  }

  close() {
    this.#photo.close();
  }

  get #side() {
    return Math.min(this.#photo.width, this.#photo.height) / this.#zoom;
  }
}
