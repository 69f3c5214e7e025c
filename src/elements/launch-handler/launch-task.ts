import { toXmppError, type XmppError } from '../../protocol/error.js';
import type { Launch } from '../../protocol/launch-types.js';
import type { Element } from '../../protocol/xml.js';
import type { DataSource } from '../../source/data-source.js';
import { type Context, preauthorize, requestRegistration, useCaseOf } from './use-cases.js';
import { explained, Wire } from './wire.js';

export interface TaskHost {
  source(): DataSource;
  changed(): void;
  askToSignIn(): void;
  done(outcome: Launch): void;
}

/** One launch, from the dialog's opening to its end. */
export class LaunchTask {
  readonly launch: Launch;
  isBusy = false;
  /** The host has been asked to sign in, and has not yet. */
  isSigningIn = false;
  /** A registration form or a room's CAPTCHA. */
  form?: Element;
  error?: XmppError;

  readonly #host: TaskHost;
  #attempt = new AbortController();
  #resume?: () => void;
  #isAuthorized = false;

  constructor(launch: Launch, host: TaskHost) {
    this.launch = launch;
    this.#host = host;
  }

  get isSupported(): boolean {
    return !!useCaseOf(this.launch) || (this.launch.action === 'register' && !!this.launch.jid);
  }

  begin() {
    if (!this.isSupported) return;
    if (this.launch.action === 'register') void this.loadRegistration();
    else void this.#signIn();
  }

  /** Goes on with whatever waited for the connection. */
  connectionChanged() {
    if (!this.#host.source().jid) return;
    this.isSigningIn = false;
    this.#resume?.();
    this.#resume = undefined;
  }

  submit(values: Context['values']) {
    return this.#run(async (signal) => {
      await this.#signIn();
      const wire = this.#wire(signal);
      const challenge = (form: Element) => this.#update({ form });
      const more = await useCaseOf(this.launch)!.run({
        launch: this.launch,
        values,
        wire,
        challenge,
      });
      this.#finish({ ...values, ...more });
    });
  }

  loadRegistration() {
    return this.#run(async (signal) => {
      const ask = () => requestRegistration(this.launch, this.#wire(signal));
      // An invitation makes an account, on a stream where nobody has signed in yet.
      const early =
        this.launch.params.preauth && !this.#host.source().jid
          ? await ask().catch(() => {})
          : undefined;
      if (!early) await this.#signIn();
      const form = early ?? (await ask());
      if (!signal.aborted) this.form = form;
    });
  }

  /** What has to happen between the user's confirming a registration and its sending. */
  async prepareRegistration() {
    const { signal } = this.#attempt;
    if (!this.launch.params.preauth) await this.#signIn();
    signal.throwIfAborted();
    if (!this.#isAuthorized) await preauthorize(this.launch, this.#wire(signal));
    this.#isAuthorized = true;
  }

  /** The answer to `form` was accepted. */
  accepted() {
    if (this.launch.action === 'register') this.#finish();
    else this.#update({ form: undefined });
  }

  /** Gives up what is under way. What was typed stays for another try. */
  stop(error?: XmppError) {
    this.#attempt.abort();
    this.#update({ isBusy: false, form: undefined, error });
  }

  #finish(typed?: Launch['params']) {
    const filled = Object.entries({ ...this.launch.params, ...typed }).filter(([, value]) => value);
    this.#host.done({ ...this.launch, params: Object.fromEntries(filled) });
  }

  async #run(work: (signal: AbortSignal) => Promise<void>) {
    if (this.isBusy) return;
    const { signal } = (this.#attempt = new AbortController());
    this.#update({ isBusy: true, error: undefined });
    try {
      await work(signal);
      if (!signal.aborted) this.#update({ isBusy: false });
    } catch (cause) {
      const error = toXmppError(cause, 'invalid');
      // A room says the same for a wrong password and for a challenge that was not passed.
      if (this.form && error.condition === 'not-authorized') explained(error, 'refused.captcha');
      if (!signal.aborted) this.stop(error);
    }
  }

  async #signIn() {
    if (this.#host.source().jid) return;
    const signedIn = new Promise<void>((resolve) => (this.#resume = resolve));
    if (!this.isSigningIn) {
      this.#update({ isSigningIn: true });
      this.#host.askToSignIn();
    }
    await signedIn;
  }

  #wire(signal: AbortSignal) {
    return new Wire(this.#host.source(), signal);
  }

  #update(changes: Partial<Pick<LaunchTask, 'isBusy' | 'isSigningIn' | 'form' | 'error'>>) {
    Object.assign(this, changes);
    this.#host.changed();
  }
}
