import { html, nothing } from 'lit';
import { unlessThrows, type XmppError } from '../../error.js';
import { kindOfFile, nameOf } from '../../protocol/file/naming.js';
import { shapeOfFile } from '../../protocol/file/previews.js';
import type { SharedFile } from '../../protocol/file/shared-file.js';
import type { Progress } from '../../source/core/data-source.js';
import { LINK_REL } from '../core/links.js';
import type { Translate } from '../core/localize.js';
import { renderConsent } from '../core/media/consent.js';
import type { LoadingController, MediaState } from '../core/media/loading-controller.js';
import type { MediaView } from '../core/media/media-view.js';
import { icon } from './icons.js';
import { bestSourceOf } from './plan.js';
import { type Key, strings } from './strings.js';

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
  progress?: Progress;
  /** Given where a link would not do. */
  save?: () => void;
  language: string;
  t: Translate<Key>;
}

const UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

/** Writes a size as people read it, such as "48 kB". */
function formatSize(bytes: number, language: string): string {
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), UNITS.length - 1);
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

function renderConsentWithSize(view: FileView) {
  const { loader, t } = view;
  const size = sizeOf(view);
  const label = size ? t('file.load-from', { host: loader.pendingHost, size }) : undefined;
  return renderConsent(loader, t, label);
}

function renderProgress({ progress, state, file, t }: FileView) {
  if (state !== 'loading' && !progress) return nothing;
  const { loaded = 0, total = 0 } = progress ?? {};
  const expected = total || (file.size ?? 0);
  const value = loaded && loaded <= expected ? loaded / expected : nothing;
  return html`<progress part="progress" aria-label=${t('loading')} value=${value}></progress>`;
}

function renderLink(view: FileView) {
  const { file, save, t } = view;
  const from = bestSourceOf(file);
  if (!from || view.loader.isDenied) return nothing;
  const name = titleOf(file, t);
  const label = t('file.download', { name });
  if (!save) {
    return html`<a
      part="download"
      href=${from.url.href}
      download=${name}
      target="_blank"
      rel=${LINK_REL}
      aria-label=${label}
      title=${from.url.host}
      >${icon('download')}</a
    >`;
  }
  const press = (event: KeyboardEvent) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    save();
  };
  return html`<a
    part="download"
    role="button"
    tabindex="0"
    aria-label=${label}
    title=${from.url.host}
    @click=${save}
    @keydown=${press}
    >${icon('download')}</a
  >`;
}

function renderNote(view: FileView) {
  const { file, error, state, t } = view;
  if (error) {
    const key = error.condition === 'no-crypto' ? 'file.no-crypto' : `file.${error.code}`;
    const reason = t(key in strings ? (key as Key) : `error.${error.code}`);
    return html`<span part="error" class="problem" role="status" title=${error.message}
      >${reason}</span
    >`;
  }
  const isWaiting = state === 'idle' && !file.sources.length;
  const note = view.loader.isDenied ? t('media.blocked') : isWaiting && t('file.waiting');
  return note ? html`<span class="hint" role="status">${note}</span>` : nothing;
}

/** The name, the size and the link. It has an icon where it is all that shows. */
function renderLabel(view: FileView, { isCard }: { isCard: boolean }) {
  const { file, t } = view;
  const [name, size] = [titleOf(file, t), sizeOf(view)];
  return html`<div class="label">
    ${isCard ? html`<span class="icon">${icon(kindOfFile(file))}</span>` : nothing}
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

export function renderFile(view: FileView) {
  const { file, state, loader, preview, t } = view;
  const { media } = loader;
  const kind = media?.kind ?? kindOfFile(file);
  const element = media?.render(file.desc ?? titleOf(file, t));

  if (
    kind === 'other' ||
    kind === 'audio' ||
    state === 'error' ||
    (view.loader.isDenied && !preview)
  ) {
    const hasPlayer = kind === 'audio' && state !== 'error' && !view.loader.isDenied;
    return html`<div class="file card ${hasPlayer ? 'player' : ''}">
      ${renderLabel(view, { isCard: true })} ${element} ${renderConsentWithSize(view)}
      ${renderProgress(view)}
    </div>`;
  }
  const shape = shapeOfFile(file) ?? (media && shapeOfMedia(media)) ?? view.lastShape;
  const { isSticker } = file;
  return html`<div
    class="file ${isSticker ? 'sticker' : ''}"
    .style=${frameStyle(shape ?? { ratio: 16 / 9 })}
  >
    <div class="frame" aria-busy=${state === 'loading'}>
      ${media?.isLoaded ? nothing : (preview?.render('', '', 'thumbnail') ?? (media ? nothing : icon(kind)))}
      ${element} ${renderConsentWithSize(view)} ${renderNote(view)}
      ${media ? nothing : renderProgress(view)}
    </div>
    ${isSticker ? nothing : renderLabel(view, { isCard: false })}
  </div>`;
}
