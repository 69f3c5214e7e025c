import { html, nothing } from 'lit';
import { unlessThrows, type XmppError } from '../../error.js';
import { type FileKind, isOfUnknownKind, kindOfFile, nameOf } from '../../protocol/file/naming.js';
import { shapeOfFile } from '../../protocol/file/previews.js';
import type { SharedFile } from '../../protocol/file/shared-file.js';
import type { Progress } from '../../source/core/data-source.js';
import { LINK_REL } from '../core/links.js';
import type { Translate } from '../core/localize.js';
import { renderConsent } from '../core/media/consent.js';
import type { LoadingController, MediaState } from '../core/media/loading-controller.js';
import type { MediaView } from '../core/media/media-view.js';
import type { Player } from '../core/media/player.js';
import { icon } from './icons.js';
import { bestSourceOf } from './plan.js';
import { causeOf, type Key } from './strings.js';

export interface Shape {
  ratio: number;
  width?: number;
}

/** All that it takes to render a file. */
export interface FileView {
  file: SharedFile;
  state: MediaState;
  error?: XmppError;
  loader: LoadingController;
  preview?: MediaView;
  /** That of the picture as it last showed, for a file whose stanza gives none. */
  lastShape?: Shape;
  player?: Player;
  /** Set while bytes are on their way. */
  progress?: Progress;
  directUrl?: URL;
  save: () => void;
  language: string;
  t: Translate<Key>;
}

const UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

/** Writes a size as people read it, such as "48 kB". */
function formatSize(bytes: number, language: string): string {
  // 999,999 bytes round up to the next unit.
  const power = Math.min(Math.floor(Math.log10(bytes / 0.9995) / 3), UNITS.length - 1);
  const amount = bytes / 1000 ** power;
  const options: Intl.NumberFormatOptions = {
    style: 'unit',
    unit: UNITS[power],
    unitDisplay: power ? 'short' : 'long',
    maximumFractionDigits: amount < 10 ? 1 : 0,
  };
  // A page's `lang` may be no language.
  return (
    unlessThrows(RangeError, () => amount.toLocaleString(language || 'en', options)) ??
    amount.toLocaleString('en', options)
  );
}

const sizeOf = ({ file, loader, language }: FileView) => {
  const bytes = loader.media?.info?.size ?? file.size;
  return bytes && formatSize(bytes, language);
};

export const titleOf = (file: SharedFile, t: Translate<Key>) => nameOf(file) || t('file.unnamed');

function renderProgress({ progress, file, t }: FileView) {
  if (!progress) return nothing;
  const { loaded, total } = progress;
  const expected = total || (file.size ?? 0);
  const value = loaded && loaded <= expected ? loaded / expected : nothing;
  return html`<progress part="progress" aria-label=${t('loading')} value=${value}></progress>`;
}

/** A second try cannot help a file of the wrong format or size. */
function canRetry({ error, file }: FileView) {
  const isFinal = /^file\.(unsupported-type|too-large|no-crypto)/;
  return !!error && file.sources.length > 0 && !isFinal.test(causeOf(error));
}

/** The one next step that the user can take: to try again, to play, or to allow the download. */
function renderButton(view: FileView) {
  const { file, loader, player, t } = view;
  if (canRetry(view)) {
    return html`<button part="retry" type="button" @click=${() => loader.retry()}>
      ${t('retry')}
    </button>`;
  }
  if (player?.isWaiting) {
    return html`<button part="play" type="button" @click=${() => player.play()}>
      ${icon('play')}${t('file.play')}
    </button>`;
  }
  const [host, size] = [loader.pendingHost, sizeOf(view)];
  if (isOfUnknownKind(file)) return renderConsent(loader, t, t('file.view-from', { host }));
  return renderConsent(loader, t, size ? t('file.load-from', { host, size }) : undefined);
}

function renderLink({ file, error, loader, directUrl, save, t }: FileView) {
  const from = bestSourceOf(file);
  if (!from || loader.isDenied) return nothing;
  const name = titleOf(file, t);
  const click = (event: MouseEvent) => {
    // The page's own Content-Security-Policy may be what keeps it from reaching the host.
    const isLeftToBrowser =
      event.ctrlKey ||
      event.metaKey ||
      event.shiftKey ||
      (error && causeOf(error) === 'file.unreachable');
    if (directUrl && isLeftToBrowser) return;
    event.preventDefault();
    save();
  };
  const press = (event: KeyboardEvent) => {
    if (directUrl || (event.key !== 'Enter' && event.key !== ' ')) return;
    event.preventDefault();
    save();
  };
  return html`<a
    part="download"
    href=${directUrl?.href ?? nothing}
    download=${directUrl ? name : nothing}
    target=${directUrl ? '_blank' : nothing}
    rel=${directUrl ? LINK_REL : nothing}
    role=${directUrl ? nothing : 'button'}
    tabindex="0"
    aria-label=${t('file.download', { name })}
    title=${from.url.host}
    @click=${click}
    @keydown=${press}
    >${icon('download')}</a
  >`;
}

function renderNote({ file, error, state, loader, t }: FileView) {
  if (error) {
    return html`<span part="error" class="problem" role="status" title=${error.message}
      >${t(causeOf(error))}</span
    >`;
  }
  const isWaiting = state === 'idle' && !file.sources.length;
  const note = loader.isDenied ? t('media.blocked') : isWaiting && t('file.waiting');
  return note ? html`<span class="hint" role="status">${note}</span>` : nothing;
}

/** The name, the size and the link. It has an icon where it is all that shows. */
function renderLabel(view: FileView, kind: FileKind, { isCard }: { isCard: boolean }) {
  const { file, t } = view;
  const [name, size] = [titleOf(file, t), sizeOf(view)];
  return html`<div class="label">
    ${isCard ? html`<span class="icon">${icon(kind)}</span>` : nothing}
    <span class="about">
      <bdi part="name" title=${name}>${name}</bdi>
      ${size ? html`<span part="size" class="hint">${size}</span>` : nothing}
      ${isCard ? renderNote(view) : nothing}
    </span>
    ${renderLink(view)}
  </div>`;
}

function frameStyle({ ratio, width }: Shape): string {
  // Whatever its picture is, a frame has room for a button and fits on a screen.
  const bounded = Math.min(4, Math.max(1 / 3, ratio));
  return `--_ratio: ${bounded}; --_width: ${width ? `${width}px` : '100vw'}`;
}

export const shapeOfMedia = ({ size: { width, height } }: MediaView): Shape | undefined =>
  width && height ? { ratio: width / height, width } : undefined;

/** The stanza's shape holds, so that nothing moves, unless it is that of a video stored on its side. */
function shapeOf({ file, loader: { media }, lastShape }: FileView): Shape {
  const declared = shapeOfFile(file);
  const actual = (media && shapeOfMedia(media)) ?? lastShape;
  const isTurned = declared && actual && Math.abs(declared.ratio * actual.ratio - 1) < 0.02;
  return (isTurned ? actual : (declared ?? actual)) ?? { ratio: 16 / 9 };
}

function renderCard(view: FileView, kind: FileKind, element: HTMLElement | undefined) {
  const hasPlayer = kind === 'audio' && !view.loader.isDenied && (!view.error || canRetry(view));
  return html`<div class="file card ${hasPlayer ? 'player' : ''}">
    ${renderLabel(view, kind, { isCard: true })} ${element} ${renderButton(view)}
    ${renderProgress(view)}
  </div>`;
}

export function renderFile(view: FileView) {
  const { file, state, error, loader, player, preview, t } = view;
  const { media } = loader;
  const kind = media?.kind ?? kindOfFile(file);
  const element = media?.render(file.desc ?? titleOf(file, t));
  // A frame stays through a failure that may mend, so that the list does not jump.
  const mayMend = error?.code === 'offline' || error?.code === 'timeout';
  const hasFailed = (error && !media && !mayMend) || (loader.isDenied && !preview);
  if (kind === 'other' || kind === 'audio' || hasFailed) return renderCard(view, kind, element);

  const isPainted = player ? player.hasSource : media?.isLoaded;
  const placeholder = preview?.render('', '', 'thumbnail') ?? (media ? nothing : icon(kind));
  return html`<div
    class="file ${file.isSticker ? 'sticker' : ''}"
    .style=${frameStyle(shapeOf(view))}
  >
    <div class="frame" aria-busy=${state === 'loading'}>
      ${isPainted ? nothing : placeholder} ${element}
      <div class="overlay">${renderNote(view)} ${renderButton(view)}</div>
      ${renderProgress(view)}
    </div>
    ${file.isSticker ? nothing : renderLabel(view, kind, { isCard: false })}
  </div>`;
}
