import { toXmppError, XmppError } from '../../error.js';
import { bare } from '../../protocol/core/jid.js';
import { type Contact, readContact } from '../../protocol/core/roster.js';
import { iq, isUnsupported } from '../../protocol/core/stanza.js';
import { isOwnServer, preauthElement, registration } from '../../protocol/form/register.js';
import { type Launch, param, subjectOf } from '../../protocol/launch/types.js';
import type { Element } from '../../xml/element.js';
import type { DialogInput } from './action-context.js';
import { ACTION_HANDLERS, handledActionOf } from './actions.js';
import { fetchRosterItem } from './add-contact.js';
import { LaunchConnection, type LaunchSource } from './launch-connection.js';
import { reasonOf, withReason } from './refusals.js';

/** What a task needs from the tag that shows it. */
export interface TaskHost {
  source(): LaunchSource;
  onChange(): void;
  askToSignIn(): void;
  onDone(outcome: Launch): void;
}

/** The state of one launch, from when its dialog opens until it is done or closed. */
export class LaunchTask {
  readonly launch: Launch;
  isBusy = false;
  /** The host has been asked to sign the user in, and has not done so yet. */
  isSigningIn = false;
  /** The stanza with the registration form or the room's CAPTCHA that the dialog shows. */
  form?: Element;
  /** The contact to add, if they are in the roster already. */
  contact?: Contact;
  error?: XmppError;

  readonly #host: TaskHost;
  #currentAttempt = new AbortController();
  #onSignedIn?: () => void;
  #onConnectionChange?: () => void;
  /** The source that has sent the invitation's token on its current stream. */
  #preauthorizedSource?: LaunchSource;
  /** Whether the registration creates an account, which happens before signing in. */
  #isSignUp: boolean;
  /** The account from whose roster `contact` was read. */
  #rosterOwner?: string;

  constructor(launch: Launch, host: TaskHost) {
    this.launch = launch;
    this.#host = host;
    this.#isSignUp = !!launch.params.preauth;
  }

  get isSupported(): boolean {
    const { launch } = this;
    return /^(register|command)$/.test(launch.action) ? !!launch.jid : !!handledActionOf(launch);
  }

  get needsSignInOrOut(): boolean {
    return this.isSigningIn || (!!this.error && reasonOf(this.error) === 'signed-in');
  }

  begin() {
    if (!this.isSupported) return;
    if (this.launch.action === 'register') void this.loadRegistration();
    else void this.#waitForSignIn();
  }

  resumeIfSignedIn() {
    const { jid } = this.#host.source();
    if (!jid) return;
    if (this.launch.action === 'subscribe' && this.isSupported) void this.#loadContact(bare(jid));
    this.isSigningIn = false;
    this.#onConnectionChange?.();
    this.#onSignedIn?.();
    this.#onSignedIn = undefined;
  }

  /** An invitation's token is valid only on the stream that sent it. */
  handleConnectionChange() {
    this.#preauthorizedSource = undefined;
    this.#onConnectionChange?.();
    this.#host.onChange();
  }

  submit({ values, groups }: DialogInput) {
    const { launch } = this;
    const shownContact = this.contact;
    const shownOwner = this.#rosterOwner;
    return this.#run(async (signal) => {
      await this.#waitForSignIn();
      const resultParams = await ACTION_HANDLERS[handledActionOf(launch)!]({
        launch,
        values,
        groups,
        shownContact: shownOwner === this.#rosterOwner ? shownContact : undefined,
        connection: this.#connection(signal),
        showChallenge: (form) => this.#update({ form }),
      });
      this.#finish({ ...values, ...resultParams });
    });
  }

  loadRegistration() {
    return this.#run(async (signal) => {
      // The token comes first, since a server may show its fields only to those who have one.
      const fetchForm = async () => {
        await this.#authorize(signal);
        return this.#connection(signal).request(registration('get', subjectOf(this.launch)));
      };
      const ignoreOffline = (error: XmppError) => {
        if (error.code !== 'offline') throw error;
      };
      let form;
      while (!form && !this.#host.source().jid) {
        form = await fetchForm().catch(ignoreOffline);
        if (form) this.#isSignUp = true;
        else if (!this.#host.source().jid) await this.#waitForStream(signal);
      }
      form ??= await fetchForm();
      if (!signal.aborted) Object.assign(this, { form, isSigningIn: false });
    });
  }

  /** Runs after the user has submitted the registration form, and before it is sent. */
  async prepareRegistration() {
    const { signal } = this.#currentAttempt;
    if (!this.#isSignUp) await this.#waitForSignIn();
    signal.throwIfAborted();
    await this.#authorize(signal);
  }

  handleFormAccepted() {
    if (this.launch.action === 'register') this.#finish();
    else this.#update({ form: undefined });
  }

  /** Returns true if the refusal ends the attempt. Otherwise the form stays and shows it. */
  handleFormRefused(error: XmppError): boolean {
    const isRegistration = this.launch.action === 'register';
    // Resubmitting cannot help with a room's single-use CAPTCHA, or with a bad token.
    if (isRegistration && !reasonOf(error)) return false;
    this.stop(isRegistration || !error.condition ? error : withReason(error, 'captcha'));
    return true;
  }

  /** Cancels the current attempt. The dialog keeps what was typed, for another try. */
  stop(error?: XmppError) {
    this.#currentAttempt.abort();
    this.#update({ isBusy: false, form: undefined, error });
  }

  #finish(typed?: Launch['params']) {
    const filled = Object.entries({ ...this.launch.params, ...typed }).filter(([, value]) => value);
    this.#host.onDone({ ...this.launch, params: Object.fromEntries(filled) });
  }

  async #run(work: (signal: AbortSignal) => Promise<void>) {
    if (this.isBusy) return;
    const { signal } = (this.#currentAttempt = new AbortController());
    this.#update({ isBusy: true, error: undefined });
    try {
      await work(signal);
      if (!signal.aborted) this.#update({ isBusy: false });
    } catch (cause) {
      const error = toXmppError(cause, 'invalid');
      if (this.launch.action === 'register') this.isSigningIn = false;
      // A room sends this condition both for a wrong password and for a failed CAPTCHA.
      if (this.form && error.condition === 'not-authorized') withReason(error, 'captcha');
      if (!signal.aborted) this.stop(error);
    }
  }

  async #waitForSignIn() {
    if (this.#host.source().jid) return;
    const signedIn = new Promise<void>((resolve) => (this.#onSignedIn = resolve));
    if (!this.isSigningIn) {
      this.#update({ isSigningIn: true });
      this.#host.askToSignIn();
    }
    await signedIn;
  }

  /** Asks the host for a stream to the server, and resolves when the connection has changed. */
  async #waitForStream(signal: AbortSignal) {
    const changed = new Promise<void>((resolve) => (this.#onConnectionChange = resolve));
    void this.#waitForSignIn();
    await changed;
    signal.throwIfAborted();
  }

  /** Checks that the user may register here, and sends the invitation's token (XEP-0445). */
  async #authorize(signal: AbortSignal) {
    const source = this.#host.source();
    const server = subjectOf(this.launch);
    // The user's own server would treat a registration as a change of password.
    if (isOwnServer(server, source.jid)) {
      this.#isSignUp = true;
      const message = 'Registering with this server needs signing out of it first.';
      throw withReason(new XmppError('forbidden', message), 'signed-in');
    }
    const token = param(this.launch, 'preauth');
    if (!token || this.#preauthorizedSource === source) return;
    await this.#connection(signal)
      .request(iq('set', server, preauthElement(token)))
      .catch((error: XmppError) => {
        // A service that does not support tokens may still let anyone register.
        if (!isUnsupported(error)) throw error.condition ? withReason(error, 'token') : error;
      });
    this.#preauthorizedSource = source;
  }

  async #loadContact(account: string) {
    if (this.#rosterOwner === account) return;
    this.#rosterOwner = account;
    this.contact = undefined;
    const connection = this.#connection(this.#currentAttempt.signal);
    // A failure is ignored here, since submitting reads the roster again and reports it.
    const item = await fetchRosterItem(connection, this.launch.jid).catch(() => {});
    // Once the user has confirmed, the dialog must keep showing the values that will be sent.
    if (item && this.#rosterOwner === account && !this.isBusy)
      this.#update({ contact: readContact(item) });
  }

  #connection(signal: AbortSignal) {
    return new LaunchConnection(this.#host.source(), signal);
  }

  #update(changes: Partial<LaunchTask>) {
    Object.assign(this, changes);
    this.#host.onChange();
  }
}
