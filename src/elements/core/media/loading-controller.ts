import type { ReactiveController } from 'lit';
import type { Bytes } from '../../../bytes/base64.js';
import { attemptSafely, hasCondition, toXmppError, XmppError } from '../../../error.js';
import type { DataSource } from '../../../source/core/data-source.js';
import type { PolicyRequest } from '../../../source/core/policy.js';
import type { Undo } from '../../../utils/watchers.js';
import { hasChanged } from '../change-controller.js';
import type { StatusController } from '../status-controller.js';
import { Consent } from './consent.js';
import { createMediaView, keyOf, typeOf } from './create-media-view.js';
import type { MediaView } from './media-view.js';
import type { OffscreenCache } from './offscreen-cache.js';
import { type Candidate, type Content, failing, type FetchOptions, type Plan } from './plan.js';
import type { Position, Viewport } from './viewport-controller.js';
import { watchNetwork } from './watch-network.js';

export type MediaState = 'idle' | 'loading' | 'loaded' | 'empty' | 'blocked' | 'error';

/**
 * | State      | Meaning                                      | Next                             |
 * | ---------- | -------------------------------------------- | -------------------------------- |
 * | idle       | There is nothing to load.                    | any, with a new plan             |
 * | deferred   | A request waits until the tag is near.       | fetching                         |
 * | fetching   | A request is under way.                      | decoding, deferred, or a result  |
 * | connecting | The source has yet to come online.           | fetching, deferred, error        |
 * | decoding   | The browser is reading the bytes or the URL. | loaded, or the next candidate    |
 *
 * The results are `loaded`, `empty`, `blocked` and `error`. News from the source, consent and retry
 * each start again from the first candidate, and so does the network's return after a failure.
 */
type State = Exclude<MediaState, 'loading'> | 'deferred' | 'fetching' | 'connecting' | 'decoding';

export interface LoadingOptions {
  source(): DataSource;
  /** The values that say whose media it is. When one changes, the old media goes at once. */
  subject(): unknown[];
  /** The other values that the plan depends on. When one changes, the old media stays meanwhile. */
  inputs?(): unknown[];
  /** May throw an `XmppError`, which becomes the tag's error. */
  plan(): Plan;
  /** While it returns false, the controller holds nothing and asks nothing. */
  isEnabled?(): boolean;
  status?: Pick<StatusController<MediaState>, 'set'>;
  /** The hosts that the user has allowed for a new subject, if another controller shares them. */
  allowedHosts?(): Set<string> | undefined;
  /** The media changes over time, and the next takes the place of the last with no gap. */
  isLive?: boolean;
  /** Releases the media of a tag that is far away. */
  offscreen?: { cache: OffscreenCache; sizeOf(media: MediaView | undefined): number };
}

/** What the user asked for goes on wherever they scroll. `reload` and `retry` forget past failures. */
type Trigger = 'auto' | 'reload' | 'consent' | 'retry';

const isByUser = (trigger: Trigger) => trigger === 'consent' || trigger === 'retry';

/** One pass through a plan's candidates. */
interface Attempt {
  signal: AbortSignal;
  trigger: Trigger;
  /** False once the user may have seen a placeholder, which then stays until the media is decoded. */
  isFirstPaint: boolean;
  remaining: Candidate[];
  failures: XmppError[];
}

/** One reason serves every abort, because a new one would cost a stack trace each time. */
const SUPERSEDED = new DOMException('The tag no longer waits for this.', 'AbortError');

const NO_PLAN: Plan = { candidates: [] };

/** Takes a tag's media from near the viewport to shown: consent, fallbacks, retry and release. */
export class LoadingController implements ReactiveController {
  media?: MediaView;

  readonly #viewport: Viewport;
  readonly #options: LoadingOptions;
  #state: State = 'idle';
  #position: Position = 'far';
  #subject?: unknown[];
  #inputs?: unknown[];
  #plan = NO_PLAN;
  #consent?: Consent;
  #unwatch?: Undo;
  #attempt?: AbortController;
  #trigger: Trigger = 'auto';
  /** Starts again what failed outside the plan, such as playing or saving. */
  #resume?: () => void;
  /** Where a player stood when it was released far from the viewport. */
  #resumeAt = 0;
  /** How often in a row the network has failed. */
  #networkFailures = 0;
  readonly #mediaListener: MediaView['listener'] = {
    onChange: () => this.#update(),
    onError: (error, retry) => this.fail(error, retry),
  };

  constructor(viewport: Viewport, options: LoadingOptions) {
    this.#viewport = viewport;
    this.#options = options;
    viewport.listeners.push(() => this.#handleViewport());
    viewport.element.addController(this);
  }

  /** The web host that the user is asked to allow, or `''` for what comes over XMPP. */
  get pendingHost(): string | undefined {
    return this.#consent?.pendingHost;
  }

  /** Whether the policy has refused, and the user cannot overrule it. */
  get isDenied(): boolean {
    return this.#state === 'blocked' && this.pendingHost === undefined;
  }

  consent() {
    this.#consent?.allowPendingHost();
    this.#load('consent');
  }

  hasConsent(request: PolicyRequest): boolean {
    return !!this.#consent?.isGiven(request);
  }

  retry() {
    this.#networkFailures = 0;
    this.#startAgain('retry');
  }

  /** Makes a new plan, and asks the policy and the source again. What the user has allowed holds. */
  reload() {
    this.#networkFailures = 0;
    if (this.#resume) this.#show(undefined);
    if (this.#inputs) this.#startPlan(this.#inputs, 'reload');
  }

  /** Shows a failure that did not come from the plan. The media stays, and a retry calls `resume`. */
  fail(error: XmppError, resume: () => void) {
    this.#abort();
    this.#attempt = new AbortController();
    this.#resume = resume;
    this.#enterError(error);
  }

  /** Takes back what `fail` showed. */
  recover() {
    if (!this.#resume) return;
    this.#abort();
    if (this.media) this.#enter('loaded');
    else this.#load();
  }

  hostUpdate() {
    const options = this.#options;
    if (!this.#viewport.element.isConnected || options.isEnabled?.() === false)
      return this.#reset();

    const source = options.source();
    const subject = [source, ...options.subject()];
    if (hasChanged(this.#subject, subject)) {
      this.#reset();
      this.#subject = subject;
      this.#consent = new Consent(source.policy?.bind(source), options.allowedHosts?.());
      this.#viewport.deferWhileScrolling();
    }
    const inputs = options.inputs?.() ?? [];
    const hasMoved = this.#position !== this.#viewport.position;
    this.#position = this.#viewport.position;
    if (hasChanged(this.#inputs, inputs)) this.#startPlan(inputs);
    else if (hasMoved) this.#handleMove();
  }

  get #isNear() {
    return this.#position === 'near';
  }

  get #isRequesting() {
    return this.#state === 'fetching' || this.#state === 'connecting';
  }

  get #isUserWaiting() {
    return isByUser(this.#trigger) && (this.#isRequesting || this.#state === 'decoding');
  }

  #handleViewport() {
    const viewport = this.#viewport;
    this.#updateOffscreen();
    // Any other move cannot wait for the update: all of a screen's requests leave before it renders.
    if (viewport.position === 'visible') viewport.element.requestUpdate();
    else this.hostUpdate();
  }

  #updateOffscreen() {
    const [viewport, { offscreen }, { media }] = [this.#viewport, this.#options, this];
    const isReleasable = viewport.position === 'left' && !media?.isInUse && !this.#isUserWaiting;
    if (isReleasable) offscreen?.cache.add(viewport, offscreen.sizeOf(media));
    else offscreen?.cache.delete(viewport);
  }

  #handleMove() {
    if (this.#isUserWaiting) return;
    if (this.#position === 'far' && this.media) {
      this.#resumeAt = this.media.position;
      this.#show(undefined);
      return this.#load();
    }
    if (this.#state === 'deferred' || (this.#isRequesting && !this.#isNear)) return this.#load();
    if (!this.#isNear || !this.#options.isLive || this.#isRequesting) return;
    // With a signal, the source checks whether what it had in memory is stale.
    for (const { peek } of this.#plan.candidates)
      attemptSafely(() => peek?.(this.#attempt?.signal));
  }

  #startPlan(inputs: unknown[], trigger?: Trigger) {
    this.#inputs = inputs;
    const plan = attemptSafely(() => this.#options.plan());
    this.#unwatch?.();
    this.#plan = plan instanceof XmppError ? { candidates: [failing(plan)] } : plan;
    this.#unwatch = this.#plan.watch?.((replaced) => {
      if (replaced === true) this.#show(undefined);
      if (this.#options.isLive || !this.media) this.#load();
    });
    this.#load(trigger);
  }

  #reset() {
    if (!this.#subject) return;
    this.#abort();
    this.#unwatch?.();
    this.#plan = NO_PLAN;
    this.#networkFailures = this.#resumeAt = 0;
    this.#subject = this.#inputs = this.#consent = this.#unwatch = undefined;
    this.#show(undefined);
    this.#enter('idle');
  }

  #abort() {
    this.#attempt?.abort(SUPERSEDED);
    this.#resume = undefined;
    if (this.#consent) this.#consent.pendingHost = undefined;
  }

  #startAgain(trigger: Trigger) {
    const resume = this.#resume;
    if (!resume) return this.#load(trigger);
    this.recover();
    resume();
  }

  #load(trigger: Trigger = this.#isUserWaiting ? this.#trigger : 'auto') {
    const hasWaited = this.#isNear && (this.#isRequesting || this.#state === 'deferred');
    this.#abort();
    this.#attempt = new AbortController();
    this.#trigger = trigger;
    void this.#tryNext({
      signal: this.#attempt.signal,
      trigger,
      isFirstPaint: !hasWaited && !this.media,
      remaining: [...this.#plan.candidates],
      failures: [],
    });
  }

  /** Does not pause before the first request, so that what is in memory is in the next paint. */
  async #tryNext(attempt: Attempt): Promise<void> {
    const candidate = attempt.remaining.shift();
    if (!candidate) return this.#giveUp(attempt);
    const { policyRequest, isCache, fetch, open, mayFetch } = candidate;
    try {
      if (policyRequest) this.#consent!.check(policyRequest, candidate);
      // A player that is open already goes on where it is.
      if (this.media && this.media.key === policyRequest?.url) return this.#enter('loaded');
      let content = this.#peek(candidate, attempt);
      if (content === undefined && (fetch || open) && mayFetch?.() !== false) {
        if (!this.#isNear && !isByUser(attempt.trigger)) return this.#enter('deferred');
        if (open) return await this.#open(candidate, attempt);
        content = await this.#request(fetch!, candidate, attempt);
        attempt.signal.throwIfAborted();
      }
      if (content === undefined || (!content && isCache)) return this.#tryNext(attempt);
      if (content) await this.#decode(content, candidate, attempt);
      else this.#show(undefined);
      attempt.signal.throwIfAborted();
      this.#enter(content || this.#plan.isComplete ? 'loaded' : 'empty');
    } catch (error) {
      if (attempt.signal.aborted) return;
      attempt.failures.push(toXmppError(error, 'undecodable'));
      return this.#tryNext(attempt);
    }
  }

  #peek({ peek, isCache }: Candidate, { signal }: Attempt): Content | undefined {
    // A tag that has released its media must not take it straight back.
    if (isCache && this.#position === 'far') return undefined;
    const content = attemptSafely(() => peek?.(this.#isNear ? signal : undefined));
    if (content instanceof XmppError) throw content;
    return content;
  }

  async #request<T>(
    request: (options: FetchOptions) => Promise<T>,
    { policyRequest }: Candidate,
    attempt: Attempt,
  ) {
    const { signal, trigger } = attempt;
    attempt.isFirstPaint = false;
    this.#enter('fetching');
    const consent = this.#consent!.isGiven(policyRequest);
    const retry = trigger === 'retry' || trigger === 'reload';
    return request({ signal, consent, retry }).catch((error: unknown) => {
      throw toXmppError(error, 'not-found');
    });
  }

  async #open(candidate: Candidate, attempt: Attempt) {
    const media = await this.#request(candidate.open!, candidate, attempt);
    if (attempt.signal.aborted) return media.release();
    this.#show(media);
    this.#enter('loaded');
  }

  async #decode(content: Bytes | URL, candidate: Candidate, attempt: Attempt) {
    const [plan, { policyRequest }] = [this.#plan, candidate];
    if (keyOf(content, plan) === this.media?.key) return this.media.loaded;
    // A false declaration must not get a type past the policy.
    const type = typeOf(content, plan) ?? policyRequest?.type;
    if (policyRequest && policyRequest.type !== type) {
      this.#consent!.check({ ...policyRequest, type }, candidate);
    }

    this.#enter('decoding');
    const created = createMediaView(content, policyRequest?.type, plan);
    const media = created instanceof Promise ? await created : created;
    if (this.#options.isLive && !attempt.isFirstPaint) await media.loaded.catch(() => {});
    if (attempt.signal.aborted) return media.release();
    this.#show(media);
    await media.loaded.catch((error: unknown) => {
      if (this.media === media) this.#show(undefined);
      throw error;
    });
  }

  /** A tag that is on the page before its source is online waits, and then tries once more. */
  async #giveUp({ failures, signal, trigger }: Attempt) {
    if (failures.some(({ code, condition }) => code === 'offline' && condition !== 'network')) {
      this.#enter('connecting');
      const isOnline = await this.#options.source().untilReady?.(signal);
      if (signal.aborted) return;
      if (isOnline) return this.#load(trigger);
    }
    this.#finish(failures);
  }

  #finish(failures: XmppError[]) {
    const error =
      failures.find(isNetworkError) ?? failures.find(({ condition }) => condition !== 'policy');
    // A picture that could not be renewed for now is still better than none.
    const isTemporary = error?.code === 'offline' || error?.code === 'timeout';
    if (!isTemporary || !this.media?.isLoaded) this.#show(undefined);
    if (error && this.pendingHost === undefined) this.#enterError(error);
    else if (this.#plan.isComplete) this.#enter('loaded');
    else this.#enter(failures.length ? 'blocked' : 'idle');
  }

  #enterError(error: XmppError) {
    this.#enter('error', error);
    if (!isNetworkError(error)) return;
    const trigger = isByUser(this.#trigger) ? 'retry' : 'auto';
    watchNetwork(this.#options.source(), this.#networkFailures++, this.#attempt!.signal, () =>
      this.#startAgain(trigger),
    );
  }

  #show(media: MediaView | undefined) {
    this.media?.release();
    this.media = media;
    if (media) media.listener = this.#mediaListener;
    if (media && this.#resumeAt) media.position = this.#resumeAt;
    this.#viewport.element.requestUpdate();
  }

  #enter(state: State, error?: XmppError) {
    this.#state = state;
    this.#options.status?.set(publicState(state, this.media), error);
    this.#update();
  }

  #update() {
    // Media can arrive, or stop playing, after the tag has left the viewport.
    if (this.media && this.#viewport.position === 'left') this.#updateOffscreen();
    this.#viewport.element.requestUpdate();
  }
}

const isNetworkError = (error: XmppError) => hasCondition(error, 'network');

function publicState(state: State, media: MediaView | undefined): MediaState {
  if (state === 'deferred') return media ? 'loaded' : 'idle';
  return state === 'fetching' || state === 'connecting' || state === 'decoding' ? 'loading' : state;
}
