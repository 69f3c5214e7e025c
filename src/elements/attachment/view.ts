import { html, nothing } from 'lit';
import type { XmppError } from '../../error.js';
import { kindOfFile, nameOf } from '../../protocol/file/naming.js';
import { shapeOfFile } from '../../protocol/file/previews.js';
import type { SharedFile } from '../../protocol/file/shared-file.js';
import type { Progress } from '../../source/core/web.js';
import { LINK_REL } from '../core/links.js';
import type { Translate } from '../core/localize.js';
import type { MediaLoader, MediaState } from '../core/media/media-loader.js';
import type { Picture } from '../core/media/picture.js';
import { icon } from './icons.js';
import { bestSourceOf } from './plan.js';
import { formatSize } from './size.js';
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
  loader: MediaLoader;
  preview?: Picture;
  /** That of the picture as it last showed, for a file whose stanza gives none. */
  lastShape?: Shape;
  progress?: Progress;
  /** Given where a link would not do. */
  save?: () => void;
  language: string;
  t: Translate<Key>;
}

const isDenied = ({ state, loader }: FileView) =>
  state === 'blocked' && loader.asking === undefined;

const sizeOf = ({ file, loader, language }: FileView) => {
  const bytes = loader.picture?.info?.size ?? file.size;
  return bytes && formatSize(bytes, language);
};

export const titleOf = (file: SharedFile, t: Translate<Key>) => nameOf(file) || t('file.unnamed');

function renderConsent(view: FileView) {
  const { loader, t } = view;
  const [host, size] = [loader.asking, sizeOf(view)];
  if (host === undefined) return nothing;
  const label = host
    ? t(size ? 'file.load-from' : 'media.load-from', { host, size })
    : t('media.load');
  return html`<button part="consent" type="button" @click=${() => loader.consent()}>${label}</button>`;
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
  if (!from || isDenied(view)) return nothing;
  const name = titleOf(file, t);
  const label = t('file.download', { name });
  if (!save) {
    return html`<a part="download" href=${from.url.href} download=${name} target="_blank" rel=${LINK_REL}
      aria-label=${label} title=${from.url.host}>${icon('download')}</a>`;
  }
  const press = (event: KeyboardEvent) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    save();
  };
  return html`<a part="download" role="button" tabindex="0" aria-label=${label} title=${from.url.host}
    @click=${save} @keydown=${press}>${icon('download')}</a>`;
}

function renderNote(view: FileView) {
  const { file, error, state, t } = view;
  if (error) {
    const key = error.condition === 'no-crypto' ? 'file.no-crypto' : `file.${error.code}`;
    const reason = t(key in strings ? (key as Key) : `error.${error.code}`);
    return html`<span part="error" class="problem" role="status" title=${error.message}>${reason}</span>`;
  }
  const isWaiting = state === 'idle' && !file.sources.length;
  const note = isDenied(view) ? t('media.blocked') : isWaiting && t('file.waiting');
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

export const shapeOfPicture = ({ size: { width, height } }: Picture): Shape | undefined =>
  width && height ? { ratio: width / height, width } : undefined;

export function renderFile(view: FileView) {
  const { file, state, loader, preview, t } = view;
  const { picture } = loader;
  const kind = picture?.kind ?? kindOfFile(file);
  const media = picture?.render(file.desc ?? titleOf(file, t));

  if (kind === 'other' || kind === 'audio' || state === 'error' || (isDenied(view) && !preview)) {
    const hasPlayer = kind === 'audio' && state !== 'error' && !isDenied(view);
    return html`<div class="file card ${hasPlayer ? 'player' : ''}">
      ${renderLabel(view, { isCard: true })} ${media} ${renderConsent(view)} ${renderProgress(view)}
    </div>`;
  }
  const shape = shapeOfFile(file) ?? (picture && shapeOfPicture(picture)) ?? view.lastShape;
  const { isSticker } = file;
  return html`<div class="file ${isSticker ? 'sticker' : ''}" .style=${frameStyle(shape ?? { ratio: 16 / 9 })}>
    <div class="frame" aria-busy=${state === 'loading'}>
      ${picture?.isLoaded ? nothing : (preview?.render('', '', 'thumbnail') ?? (picture ? nothing : icon(kind)))}
      ${media} ${renderConsent(view)} ${renderNote(view)} ${picture ? nothing : renderProgress(view)}
    </div>
    ${isSticker ? nothing : renderLabel(view, { isCard: false })}
  </div>`;
}
