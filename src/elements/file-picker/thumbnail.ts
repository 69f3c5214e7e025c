import { inTurn, type Size } from '../../image/canvas.js';
import { hasFrame, sizeOfVideo, withVideo } from '../../image/video.js';

const SIDE_PX = 128;

/** Draws the middle square. Nothing reads the canvas back, so no browser scrambles it. */
function drawSquare(picture: CanvasImageSource, { width, height }: Size) {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: SIDE_PX,
    height: SIDE_PX,
  });
  const context = canvas.getContext('2d')!;
  const scale = SIDE_PX / Math.min(width, height);
  const [across, down] = [width * scale, height * scale];
  context.imageSmoothingQuality = 'high';
  context.drawImage(picture, (SIDE_PX - across) / 2, (SIDE_PX - down) / 2, across, down);
  return canvas;
}

async function drawPicture(file: File) {
  const picture = await createImageBitmap(file).catch(() => undefined);
  const canvas = picture && drawSquare(picture, picture);
  picture?.close();
  return canvas;
}

/** Resolves to undefined if the browser cannot decode the file. */
export function drawThumbnail(file: File, kind: 'image' | 'video', signal: AbortSignal) {
  const drawFrame = (video: HTMLVideoElement) =>
    hasFrame(video) ? drawSquare(video, sizeOfVideo(video)) : undefined;
  return inTurn(signal, () =>
    kind === 'image' ? drawPicture(file) : withVideo(file, signal, drawFrame),
  );
}
