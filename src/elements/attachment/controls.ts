// The pieces that an attachment and the viewer both render.
import { html, nothing } from 'lit';
import type { XmppError } from '../../error.js';
import { isOfUnknownKind, nameOf } from '../../protocol/file/naming.js';
import type { SharedFile } from '../../protocol/file/shared-file.js';
import type { Progress } from '../../source/core/data-source.js';
import { formatSize } from '../core/format-size.js';
import { icon } from '../core/icons.js';
import { LINK_REL } from '../core/links.js';
import type { Translate } from '../core/localize.js';
import { renderConsent } from '../core/media/consent.js';
import type { LoadingController, MediaState } from '../core/media/loading-controller.js';
import type { MediaView } from '../core/media/media-view.js';
import type { Player } from '../core/media/player.js';
import { renderProgress } from '../core/progress.js';
import { isAnimated, renderStopped } from './animation.js';
import { bestSourceOf, type FileContext } from './plan.js';
import { directUrlOf } from './save.js';
import { causeOf, type Key } from './strings.js';

/** All that it takes to render a file. */
export interface FileView {
  context: FileContext;
  file: SharedFile;
  state: MediaState;
  error?: XmppError;
  loader: LoadingController;
  preview?: MediaView;
  player?: Player;
  /** Set while bytes are on their way. */
  progress?: Progress;
  /** Whether an animation shows only a still frame. */
  isStopped: boolean;
  toggleAnimation: () => void;
  save: () => void;
  language: string;
  t: Translate<Key>;
}

export const sizeOf = ({ file, loader, language }: FileView) => {
  const bytes = loader.media?.info?.size ?? file.size;
  return bytes && formatSize(bytes, language);
};

export const titleOf = (file: SharedFile, t: Translate<Key>) => nameOf(file) || t('file.unnamed');

export const isPainted = ({ player, loader }: FileView) =>
  player ? player.hasSource : !!loader.media?.isLoaded;

export function renderMedia({ file, loader: { media }, isStopped, t }: FileView) {
  if (!media) return nothing;
  const alt = file.desc ?? titleOf(file, t);
  return isStopped && isAnimated(media, file) ? renderStopped(media, alt) : media.render(alt);
}

export function renderPause({ file, loader: { media }, isStopped, toggleAnimation, t }: FileView) {
  if (!media || !isAnimated(media, file)) return nothing;
  return html`<button
    part="pause"
    type="button"
    class="round ${isStopped ? 'stopped' : ''}"
    aria-label=${t(isStopped ? 'file.play' : 'file.pause')}
    @click=${toggleAnimation}
  >
    ${icon(isStopped ? 'play' : 'pause')}
  </button>`;
}

export function renderFileProgress({ progress, file, t }: FileView) {
  if (!progress) return nothing;
  return renderProgress({ ...progress, total: progress.total || (file.size ?? 0) }, t('loading'));
}

/** A second try cannot help a file of the wrong format or size. */
export function canRetry({ error, file }: FileView) {
  const isFinal = /^file\.(unsupported-type|too-large|no-crypto)/;
  return !!error && file.sources.length > 0 && !isFinal.test(causeOf(error));
}

/** The one next step that the user can take: to try again, to play, or to allow the download. */
export function renderButton(view: FileView) {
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

export function renderLink({ context, file, error, loader, save, t }: FileView) {
  const from = bestSourceOf(file);
  if (!from || loader.isDenied) return nothing;
  const [name, directUrl] = [titleOf(file, t), directUrlOf(context)];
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
    class="round"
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

export function renderNote({ file, error, state, loader, t }: FileView) {
  if (error) {
    return html`<span part="error" class="problem" role="status" title=${error.message}
      >${t(causeOf(error))}</span
    >`;
  }
  const isWaiting = state === 'idle' && !file.sources.length;
  const note = loader.isDenied ? t('media.blocked') : isWaiting && t('file.waiting');
  return note ? html`<span class="hint" role="status">${note}</span>` : nothing;
}

/** What stands on a picture or a video that does not show yet. */
export const renderOverlay = (view: FileView) =>
  html`<div class="overlay">${renderNote(view)} ${renderButton(view)}</div>`;
