import type { Bytes } from '../../../bytes/base64.js';
import { anyHash } from '../../../bytes/hash.js';
import { toXmppError, type XmppError } from '../../../error.js';
import { blocked, decide, type Policy, type PolicyRequest } from '../../../source/core/policy.js';
import { type Candidate, type Plan, readResult } from './candidate.js';
import { headerOf } from './examine.js';
import { makePicture, type PictureOptions } from './make-picture.js';
import type { Picture } from './picture.js';

export type MediaState = 'idle' | 'loading' | 'loaded' | 'empty' | 'blocked' | 'error';

export interface LoaderOptions extends PictureOptions {
  policy?: Policy;
  /** Waits while a source may still come online. True if it has. */
  untilReady?: (signal: AbortSignal) => Promise<boolean>;
  /** The picture changes over time, and takes the place of the last with no gap. */
  live?: boolean;
}

/** Made once, since a new reason for each abort would cost a stack trace. */
const OVERTAKEN = new DOMException('The tag no longer waits for this.', 'AbortError');

/** What one consent covers: a web host, or `''` for what comes over XMPP. */
const consentScope = ({ url }: PolicyRequest) => (url ? new URL(url).host : '');

/** Tries a plan's candidates until one shows. */
export class MediaLoader {
  picture?: Picture;
  /** The web host, or `''`, that the user could allow. */
  asking?: string;

  readonly #report: (state: MediaState, error?: XmppError) => void;
  readonly #consents = new Set<string>();
  #plan: Plan = { candidates: [] };
  #options: LoaderOptions = {};
  #stops: ((() => void) | undefined)[] = [];
  #run?: AbortController;
  #isNear = false;
  /** The current run needs a request: it has made one, or waits to be near. */
  #needsRequest = false;

  constructor(report: (state: MediaState, error?: XmppError) => void) {
    this.#report = report;
  }

  /** Follows a new plan. A picture stays until there is another, unless `stop` came first. */
  start(plan: Plan, options: LoaderOptions) {
    this.#unwatch();
    this.#plan = plan;
    this.#options = options;
    this.#stops =
      plan.watch?.((replaced) => {
        if (replaced === true) this.#show(undefined);
        if (options.live || !this.picture) void this.#load();
      }) ?? [];
    void this.#load();
  }

  stop() {
    this.#run?.abort(OVERTAKEN);
    this.#unwatch();
    this.#plan = { candidates: [] };
    this.#needsRequest = false;
    this.#consents.clear();
    this.asking = undefined;
    this.#show(undefined);
    this.#report('idle');
  }

  /** Requests are made only while near, and given up on leaving. */
  setNear(isNear: boolean) {
    if (isNear === this.#isNear) return;
    this.#isNear = isNear;
    if (this.#needsRequest) void this.#load();
  }

  consent() {
    if (this.asking !== undefined) this.#consents.add(this.asking);
    void this.#load({ byUser: true });
  }

  retry() {
    void this.#load({ byUser: true, retry: true });
  }

  /** Reports a failure that did not come from the plan. */
  fail(error: XmppError) {
    this.asking = undefined;
    this.#fail([error]);
  }

  /** Lets go of the picture and goes through the plan again. What the user agreed to holds. */
  refresh() {
    this.#show(undefined);
    void this.#load();
  }

  #unwatch() {
    for (const stop of this.#stops.splice(0)) stop?.();
  }

  #show(picture: Picture | undefined) {
    this.picture?.release();
    this.picture = picture;
  }

  /** Runs with no pause up to the first request, so that what is at hand is in the next paint. */
  async #load({ byUser = false, retry = false } = {}): Promise<void> {
    const wasWaiting = this.#needsRequest && this.#isNear;
    this.#run?.abort(OVERTAKEN);
    const { signal } = (this.#run = new AbortController());
    this.asking = undefined;
    const failures: XmppError[] = [];

    for (const candidate of this.#plan.candidates) {
      const { about, isCached, carried, peek, fetch } = candidate;
      try {
        this.#needsRequest = false;
        if (about) this.#checkPolicy(about, isCached);
        let found = carried
          ? carried()
          : (peek?.(this.#isNear ? signal : undefined) as Bytes | URL | null | undefined);
        // Once near, the source may want to check what it had at hand.
        this.#needsRequest = !carried && !!this.#options.live && !this.#isNear;
        const isFirstPaint = found !== undefined && !wasWaiting && !this.picture;
        if (found === undefined && fetch) {
          this.#needsRequest = true;
          if (!this.#isNear && !byUser) return this.#report(this.picture ? 'loaded' : 'idle');
          this.#report('loading');
          const consent = !!about && this.#consents.has(consentScope(about));
          found = await readResult(await fetch({ signal, consent, retry }));
          signal.throwIfAborted();
          this.#needsRequest = false;
        }
        if (!found && isCached) continue;
        if (!found) {
          this.#show(undefined);
          return this.#report('empty');
        }
        await this.#present(found, candidate, isFirstPaint, signal);
        signal.throwIfAborted();
        return this.#report('loaded');
      } catch (error) {
        if (signal.aborted) return;
        failures.push(toXmppError(error, this.#needsRequest ? 'not-found' : 'undecodable'));
      }
    }
    if (failures.some(({ code }) => code === 'offline')) {
      this.#needsRequest = true;
      const isReady = await this.#options.untilReady?.(signal);
      if (signal.aborted) return;
      if (isReady) return this.#load({ byUser });
    }
    this.#needsRequest = false;
    this.#fail(failures);
  }

  #fail(failures: XmppError[]) {
    const error = failures.find(({ condition }) => condition !== 'policy');
    // A picture that could not be renewed for now is still better than none.
    const isPassing = error?.code === 'offline' || error?.code === 'timeout';
    if (!isPassing || !this.picture?.isLoaded) this.#show(undefined);
    if (error && this.asking === undefined) this.#report('error', error);
    else this.#report(failures.length ? 'blocked' : this.#plan.isComplete ? 'loaded' : 'idle');
  }

  #checkPolicy(about: PolicyRequest, isCached = false) {
    const decision = decide(this.#options.policy, about);
    const scope = consentScope(about);
    const hasConsent = isCached || this.#consents.has(scope);
    if (decision === 'allow' || (decision === 'ask' && hasConsent)) return;
    if (decision === 'ask') this.asking ??= scope;
    throw blocked(about);
  }

  async #present(
    found: Bytes | URL,
    { about, isCached }: Candidate,
    isFirstPaint: boolean,
    signal: AbortSignal,
  ) {
    const options = this.#options;
    const key = `${found instanceof URL ? found.href : anyHash(found)} ${options.still}`;
    if (key === this.picture?.key) return this.picture.loaded;
    // A false declaration must not get a type past the policy.
    const type =
      found instanceof URL ? about?.type : headerOf(found, options.budgetFor?.(found).limits).type;
    if (about && about.type !== type) this.#checkPolicy({ ...about, type }, isCached);

    this.#report('loading');
    const made = makePicture(key, found, about?.type, options);
    const picture = made instanceof Promise ? await made : made;
    // It takes the place of the last picture, or of initials, with no gap.
    if (options.live && !isFirstPaint) await picture.loaded.catch(() => {});
    if (signal.aborted) return picture.release();
    this.#show(picture);
    this.#report('loading');
    await picture.loaded.catch((error: unknown) => {
      if (this.picture === picture) this.#show(undefined);
      throw error;
    });
  }
}
