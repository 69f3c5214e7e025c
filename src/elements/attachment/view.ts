import { html, nothing } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { type FileKind, kindOfFile } from '../../protocol/file/naming.js';
import { icon } from '../core/icons.js';
import {
  canRetry,
  type FileView,
  isPainted,
  renderButton,
  renderFileProgress,
  renderLink,
  renderMedia,
  renderNote,
  renderOverlay,
  renderPause,
  sizeOf,
  titleOf,
} from './controls.js';
import { shapeOf } from './shape.js';

/** A picture beyond these is cropped, so that it has room for a button and fits on a screen. */
const [MIN_RATIO, MAX_RATIO] = [1 / 3, 4];

function renderAbout(view: FileView, more: unknown = nothing) {
  const [name, size] = [titleOf(view.file, view.t), sizeOf(view)];
  return html`<span class="about">
    <bdi part="name" title=${name}>${name}</bdi>
    ${size ? html`<span part="size" class="hint">${size}</span>` : nothing} ${more}
  </span>`;
}

function renderCard(view: FileView, kind: FileKind) {
  const hasPlayer = kind === 'audio' && !view.loader.isDenied && (!view.error || canRetry(view));
  return html`<div part="card" class=${classMap({ player: hasPlayer })}>
    <div class="label">
      <span part="icon">${icon(kind)}</span>
      ${renderAbout(view, renderNote(view))} ${renderLink(view)}
    </div>
    ${renderMedia(view)} ${renderButton(view)} ${renderFileProgress(view)}
  </div>`;
}

/** The button is there while the picture loads, so that it takes the focus from the consent button. */
function renderPicture(view: FileView, open: (() => void) | undefined) {
  const { file, state, loader, t } = view;
  if (!open || (!loader.media && state !== 'loading')) return renderMedia(view);
  const label = t('file.view', { name: file.desc ?? titleOf(file, t) });
  return html`<button part="view" type="button" aria-label=${label} @click=${open}>
    ${renderMedia(view)}
  </button>`;
}

/** A press on a video plays it, so the button that opens it is in its caption. */
function renderCaption(view: FileView, open: (() => void) | undefined) {
  const label = view.t('file.view', { name: titleOf(view.file, view.t) });
  const expand = html`<button
    part="view"
    type="button"
    class="round"
    aria-label=${label}
    @click=${open}
  >
    ${icon('expand')}
  </button>`;
  return html`<div part="caption">
    ${renderAbout(view)} ${open && view.loader.media ? expand : nothing} ${renderLink(view)}
  </div>`;
}

function renderFrame(view: FileView, kind: 'image' | 'video', open: (() => void) | undefined) {
  const { context, file, state, loader, preview } = view;
  const isVideo = kind === 'video';
  const { ratio, width } = shapeOf(context, loader.media, preview) ?? {
    ratio: isVideo ? 16 / 9 : 4 / 3,
  };
  const bounded = Math.min(MAX_RATIO, Math.max(MIN_RATIO, ratio));
  const placeholder = preview?.render('', '', 'thumbnail') ?? (loader.media ? nothing : icon(kind));
  const classes = {
    video: isVideo,
    sticker: !!file.isSticker,
    cropped: bounded !== ratio,
    painted: isPainted(view),
  };
  return html`<div
    part="frame"
    class=${classMap(classes)}
    aria-busy=${state === 'loading'}
    .style=${`--_ratio: ${bounded}; --_width: ${width ? `${width}px` : '100vw'}`}
  >
    ${classes.painted ? nothing : placeholder}
    ${isVideo ? renderMedia(view) : renderPicture(view, open)} ${renderOverlay(view)}
    ${renderPause(view)}
    ${file.isSticker ? nothing : renderCaption(view, isVideo ? open : undefined)}
    ${renderFileProgress(view)}
  </div>`;
}

/** `open` is given while the page has a viewer for the file. */
export function renderFile(view: FileView, open?: () => void) {
  const { file, error, loader, preview } = view;
  const kind = loader.media?.kind ?? kindOfFile(file);
  // A frame stays through a failure that may mend, so that the list does not jump.
  const mayMend = error?.code === 'offline' || error?.code === 'timeout';
  const hasFailed = (error && !loader.media && !mayMend) || (loader.isDenied && !preview);
  const isCard = kind === 'other' || kind === 'audio' || hasFailed;
  return isCard ? renderCard(view, kind) : renderFrame(view, kind, open);
}
