import { toXmppError, type XmppError } from '../../error.js';
import { bare } from '../../protocol/core/jid.js';
import { type Contact, readContact } from '../../protocol/core/roster.js';
import { isOwnServer } from '../../protocol/form/register.js';
import { type Launch, subjectOf } from '../../protocol/launch/types.js';
import type { Element } from '../../xml/element.js';
import { fetchItem } from './add-contact.js';
import type { Typed } from './context.js';
import { explained, reasonOf } from './refusals.js';
import { preauthorize, refuseOwnServer, requestRegistration } from './registration.js';
import { USE_CASES, useCaseOf } from './use-cases.js';
import { type LaunchSource, Wire } from './wire.js';

export interface TaskHost {
  source(): LaunchSource;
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
  /** What the roster has for the contact to add. */
  contact?: Contact;
  error?: XmppError;

  readonly #host: TaskHost;
  #attempt = new AbortController();
  #resume?: () => void;
  /** The source on whose current stream the token was handed in. */
  #authorized?: LaunchSource;
  /** The registration makes an account, on a stream where nobody has signed in yet. */
  #isSignUp: boolean;
  /** Whose roster `contact` is from. */
  #rosterOwner?: string;

  constructor(launch: Launch, host: TaskHost) {
    this.launch = launch;
    this.#host = host;
    this.#isSignUp = !!launch.params.preauth;
  }

  get isSupported(): boolean {
    return !!useCaseOf(this.launch) || (this.launch.action === 'register' && !!this.launch.jid);
  }

  /** The user has to sign in or out before it can go on. */
  get needsHost(): boolean {
    return this.isSigningIn || (!!this.error && reasonOf(this.error) === 'signed-in');
  }

  begin() {
    if (!this.isSupported) return;
    if (this.launch.action === 'register') void this.loadRegistration();
    else void this.#signIn();
  }

  /** Goes on with whatever waited for the connection. */
  proceed() {
    const { jid } = this.#host.source();
    if (!jid) return;
    if (this.launch.action === 'subscribe' && this.isSupported) void this.#showContact(bare(jid));
    this.isSigningIn = false;
    this.#resume?.();
    this.#resume = undefined;
  }

  /** A token holds only for the stream on which it was handed in. */
  streamChanged() {
    this.#authorized = undefined;
  }

  submit({ values, groups }: Typed) {
    const { launch } = this;
    const [shown, shownTo] = [this.contact, this.#rosterOwner];
    return this.#run(async (signal) => {
      await this.#signIn();
      const more = await USE_CASES[useCaseOf(launch)!]({
        launch,
        values,
        groups,
        shown: shownTo === this.#rosterOwner ? shown : undefined,
        wire: this.#wire(signal),
        challenge: (form) => this.#update({ form }),
      });
      this.#finish({ ...values, ...more });
    });
  }

  loadRegistration() {
    return this.#run(async (signal) => {
      // The token comes first, since a server may show its fields only to those who have one.
      const ask = async () => {
        await this.#authorize(signal);
        return requestRegistration(this.launch, this.#wire(signal));
      };
      const unlessOffline = (error: XmppError) => {
        if (error.code !== 'offline') throw error;
      };
      const isEarly = this.#isSignUp && !this.#host.source().jid;
      const early = isEarly ? await ask().catch(unlessOffline) : undefined;
      if (!early) await this.#signIn();
      const form = early ?? (await ask());
      if (!signal.aborted) this.form = form;
    });
  }

  /** What has to happen between the user's confirming a registration and its sending. */
  async prepareRegistration() {
    const { signal } = this.#attempt;
    if (!this.#isSignUp) await this.#signIn();
    signal.throwIfAborted();
    await this.#authorize(signal);
  }

  /** The answer to `form` was accepted. */
  accepted() {
    if (this.launch.action === 'register') this.#finish();
    else this.#update({ form: undefined });
  }

  /** The answer to `form` was refused. True if that ends the attempt; else the form says why. */
  refused(error: XmppError): boolean {
    const isRegistration = this.launch.action === 'register';
    // A room's challenge is spent, and a token stays bad.
    if (isRegistration && !reasonOf(error)) return false;
    this.stop(isRegistration || !error.condition ? error : explained(error, 'captcha'));
    return true;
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
      if (this.form && error.condition === 'not-authorized') explained(error, 'captcha');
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

  async #authorize(signal: AbortSignal) {
    const source = this.#host.source();
    if (isOwnServer(subjectOf(this.launch), source.jid)) this.#isSignUp = true;
    refuseOwnServer(this.launch, source.jid);
    if (this.#authorized !== source) await preauthorize(this.launch, this.#wire(signal));
    this.#authorized = source;
  }

  async #showContact(account: string) {
    if (this.#rosterOwner === account) return;
    this.#rosterOwner = account;
    this.contact = undefined;
    // Confirming reads the roster again, and says so if that fails.
    const item = await fetchItem(this.#wire(this.#attempt.signal), this.launch.jid).catch(() => {});
    // What waits to be sent is what was confirmed, so it must not seem to change.
    if (item && this.#rosterOwner === account && !this.isBusy)
      this.#update({ contact: readContact(item) });
  }

  #wire(signal: AbortSignal) {
    return new Wire(this.#host.source(), signal);
  }

  #update(
    changes: Partial<Pick<LaunchTask, 'isBusy' | 'isSigningIn' | 'form' | 'contact' | 'error'>>,
  ) {
    Object.assign(this, changes);
    this.#host.changed();
  }
}
