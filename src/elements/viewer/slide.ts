import { html, nothing, type ReactiveElement } from 'lit';
import { pageSource } from '../../source/page-source.js';
import {
  isPainted,
  renderFileProgress,
  renderMedia,
  renderOverlay,
} from '../attachment/controls.js';
import { FileController } from '../attachment/file-controller.js';
import type { Viewable } from '../attachment/viewers.js';
import type { MediaView } from '../core/media/media-view.js';

/** Loads and shows one picture or video of the viewer. It is used again for the next. */
export class Slide {
  viewable?: Viewable;

  readonly #file: FileController;
  #media?: MediaView;

  constructor(viewer: ReactiveElement) {
    // A slide gets a file only when the user is about to see it, so it is always near.
    const viewport = { element: viewer, listeners: [], release() {}, deferWhileScrolling() {} };
    this.#file = new FileController(
      { ...viewport, position: 'near' },
      {
        isEnabled: () => !!this.viewable,
        source: () => this.viewable?.context.source ?? pageSource(),
        subject: () => [this.viewable],
        allowedHosts: () => this.viewable?.allowedHosts,
        plan: () => {
          const { context, shown } = this.viewable!;
          return this.#file.plan({ ...context, shownElsewhere: shown });
        },
      },
    );
  }

  get view() {
    return this.#file.view;
  }

  show(viewable: Viewable | undefined) {
    this.#file.clear({ keepSaving: true });
    this.viewable = viewable;
  }

  /** Call it after each render. */
  handleUpdate() {
    const { media } = this.#file.loader;
    if (media === this.#media || (media && !media.isLoaded)) return;
    this.#media = media;
    if (media?.kind === 'image') this.viewable?.offer(media);
    else if (media) media.position = this.viewable?.shown()?.position ?? 0;
  }

  render() {
    const { view } = this;
    if (!view) return nothing;
    const thumbnail = isPainted(view) ? nothing : view.preview?.render('', '', 'thumbnail');
    return html`${thumbnail}
      <div class="stage">${renderMedia(view)}</div>
      ${renderOverlay(view)} ${renderFileProgress(view)}`;
  }
}
