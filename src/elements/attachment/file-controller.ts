import { toXmppError, type XmppError } from '../../error.js';
import type { Progress } from '../../source/core/data-source.js';
import { languageOf, translator } from '../core/localize.js';
import {
  LoadingController,
  type LoadingOptions,
  type MediaState,
} from '../core/media/loading-controller.js';
import { Player } from '../core/media/player.js';
import type { Viewport } from '../core/media/viewport-controller.js';
import { prefersReducedMotion } from '../core/page.js';
import { type FileView, titleOf } from './controls.js';
import { type FileContext, planFile, planPreview } from './plan.js';
import { save } from './save.js';
import { strings } from './strings.js';

/** Loads, previews and saves one file at a time, for an attachment or for a slide of the viewer. */
export class FileController {
  readonly loader: LoadingController;
  context?: FileContext;

  readonly #host: Viewport['element'];
  readonly #preview: LoadingController;
  #status: { state: MediaState; error?: XmppError } = { state: 'idle' };
  #progress?: Progress;
  #saving?: AbortController;
  #saveError?: XmppError;
  /** Set once the user has stopped or started an animation. */
  #isStopped?: boolean;

  /** The plan in `options` calls `plan` here. */
  constructor(viewport: Viewport, options: LoadingOptions) {
    this.#host = viewport.element;
    const set = (state: MediaState, error?: XmppError) => {
      this.#status = { state, error };
      options.status?.set(state, error);
    };
    this.loader = new LoadingController(viewport, { ...options, status: { set } });
    this.#preview = new LoadingController(viewport, {
      source: options.source,
      subject: () => [this.context],
      plan: () => planPreview(this.context!),
      isEnabled: () => !!this.context && viewport.position !== 'far',
    });
  }

  plan(context: FileContext) {
    const onProgress = (progress: Progress) => {
      this.#progress = progress;
      this.#host.requestUpdate();
    };
    return planFile((this.context = { ...context, onProgress }));
  }

  /** Forgets the file. A download that the user asked for ends too, unless it is to go on unseen. */
  clear({ keepSaving = false } = {}) {
    if (!keepSaving) this.#saving?.abort();
    this.context = this.#saving = this.#progress = this.#isStopped = undefined;
  }

  get view(): FileView | undefined {
    const { context, loader } = this;
    if (!context) return undefined;
    const player = loader.media instanceof Player ? loader.media : undefined;
    const isBusy = this.#status.state === 'loading' || !!this.#saving || !!player?.isFetching;
    if (!isBusy) this.#progress = undefined;
    const isStopped = this.#isStopped ?? prefersReducedMotion();
    return {
      ...this.#status,
      context,
      file: context.file,
      loader,
      player,
      preview: this.#preview.media,
      progress: isBusy ? (this.#progress ?? { loaded: 0, total: 0 }) : undefined,
      isStopped,
      toggleAnimation: () => {
        this.#isStopped = !isStopped;
        this.#host.requestUpdate();
      },
      save: () => void this.#save(),
      language: languageOf(this.#host),
      t: translator(this.#host, strings),
    };
  }

  async #save() {
    const { context, loader } = this;
    if (this.#saving || !context) return;
    const saving = (this.#saving = new AbortController());
    this.#host.requestUpdate();
    try {
      const link = this.#host.ownerDocument.createElement('a');
      link.download = titleOf(context.file, translator(this.#host, strings));
      await save(context, link, saving.signal, loader.media?.blob);
      if (saving !== this.#saving) return;
      // The user may have pressed the link again in place of the retry button.
      if (this.#saveError && this.#status.error === this.#saveError) loader.recover();
    } catch (error) {
      if (saving !== this.#saving) return;
      this.#saveError = toXmppError(error, 'not-found');
      loader.fail(this.#saveError, () => void this.#save());
    }
    this.#saving = undefined;
    this.#host.requestUpdate();
  }
}
