import { untilAborted, withTimeout } from '../utils/async.js';

const TIMEOUT_MS = 5000;
/** Many videos start with a black frame. */
const POSTER_SECONDS = 0.5;

/** Loads a sound or a video, seeks to a frame near its start, and resolves to whether it could. */
async function load(video: HTMLVideoElement, url: string): Promise<boolean> {
  const next = (type: string) =>
    new Promise<boolean>((resolve) => {
      video.addEventListener(type, () => resolve(true), { once: true });
      video.addEventListener('error', () => resolve(false), { once: true });
    });
  const seek = (seconds: number) => {
    video.currentTime = seconds;
    return next('seeked');
  };
  Object.assign(video, { muted: true, playsInline: true, preload: 'auto', src: url });
  if (!(await next('loadedmetadata'))) return false;
  // A browser's own recording does not state its length, which a seek past its end reveals.
  if (video.duration === Infinity && !(await seek(Number.MAX_SAFE_INTEGER))) return false;
  return !video.videoWidth || seek(Math.min(POSTER_SECONDS, video.duration / 2));
}

/**
 * Lends a player that has loaded the file as far as the browser can. Its `readyState` says how far
 * that is. Resolves to undefined in a worker, which has no players.
 */
export async function withVideo<T>(
  file: Blob,
  signal: AbortSignal,
  use: (video: HTMLVideoElement) => T | Promise<T>,
): Promise<T | undefined> {
  if (!globalThis.document) return undefined;
  const video = document.createElement('video');
  const url = URL.createObjectURL(file);
  try {
    await untilAborted(withTimeout(TIMEOUT_MS, load(video, url)), signal);
    return await use(video);
  } finally {
    video.removeAttribute('src');
    video.load();
    URL.revokeObjectURL(url);
  }
}

export const hasFrame = ({ videoWidth, readyState, HAVE_CURRENT_DATA }: HTMLVideoElement) =>
  videoWidth > 0 && readyState >= HAVE_CURRENT_DATA;

/** The size at which a video shows, which is upright. */
export const sizeOfVideo = (video: HTMLVideoElement) => ({
  width: video.videoWidth,
  height: video.videoHeight,
});
