import { html, nothing, type PropertyValues } from 'lit';
import { state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { attempt, optional, toXmppError, unlessThrows, XmppError } from '../../error.js';
import { LaunchTask } from '../../flows/launch/task.js';
import { cut, revealed } from '../../protocol/address/display.js';
import { bare, isSameJid, splitJid } from '../../protocol/core/jid.js';
import { checkParams } from '../../protocol/launch/check-params.js';
import { checkLaunchSize, type GivenLaunch, readLaunch } from '../../protocol/launch/parse.js';
import { guestsOf, type Launch, param, signUpOf, subjectOf } from '../../protocol/launch/types.js';
import { formatLaunchUri, parseLaunchUri } from '../../protocol/launch/uri.js';
import { withAddresses } from '../core/address.js';
import { emit, listen, type XmppEventMap } from '../core/events.js';
import { clickedHrefs, launchLabel } from '../core/launch.js';
import { externalLink } from '../core/links.js';
import { translator } from '../core/localize.js';
import { problemNotice, statusNotice } from '../core/notices.js';
import { windowOf } from '../core/page.js';
import { SourceElement } from '../core/source-element.js';
import { withServerText } from '../core/strings.js';
import { controlStyles, formStyles } from '../core/styles.js';
import { renderControls, renderDataForm } from './controls.js';
import { watchDrops } from './dropped-files.js';
import { styles } from './launch-handler.styles.js';
import { launchErrorKey, strings } from './strings.js';

const FIRST_CONTROL_SELECTOR = 'form:not([hidden]) :is(.input, [part=cancel]), xmpp-data-form';
/** An error's message is cut to this length, since it may quote any part of the launch. */
const MAX_ERROR_LENGTH = 300;
const COMPOSITION_KEY_CODE = 229;

/** `instanceof` would miss a Blob from another window. */
const isBlob = (input: unknown): input is Blob => !!(input as Partial<Blob> | null)?.arrayBuffer;

/**
 * The helper application of XEP-0081. It takes launch links and files, asks the user, and does
 * what they say on the wire.
 *
 * @tag xmpp-launch-handler
 * @slot - A drop zone, which takes a file of any name.
 * @fires {CustomEvent} xmpp-open - Cancelable. The dialog is about to open; cancel it to do this launch yourself.
 * @fires {CustomEvent} xmpp-connect - The user must sign in, or for a registration needs a stream to `detail.server`. The handler then goes on.
 * @fires {CustomEvent} xmpp-done - It is done. `detail` is the launch, with what was typed in `params`.
 * @fires {CustomEvent} xmpp-error - The launch cannot be read, or was refused.
 * @csspart dialog - The dialog.
 * @csspart title - What will be done, and to whom.
 * @csspart label - Each label.
 * @csspart input - Each input.
 * @csspart error - Why it was refused.
 * @csspart status - Progress, and the request to sign in.
 * @csspart submit - The button that confirms.
 * @csspart cancel - The button that gives up.
 * @csspart close - The button in the corner.
 */
export class XmppLaunchHandler extends SourceElement {
  static override styles = [controlStyles, formStyles, styles];

  @state() private task?: LaunchTask;
  /** Why the link or file is not a valid launch. */
  @state() private readError?: XmppError;

  readonly #t = translator(this, strings);
  /** The launch as a URI, for the link that opens it in another app. */
  #uri = '';
  /** A contact's invitation, while the dialog offers the registration that comes with it. */
  #invitation?: Launch;
  #removeListeners: (() => void)[] = [];
  /** Notices when an ancestor hides the open dialog, or shows it again. */
  #visibilityObserver?: IntersectionObserver;

  /** Opens an `xmpp:` URI, or a launch file as text, bytes or a `Blob`. It never rejects. */
  async open(input: string | Uint8Array | Blob): Promise<void> {
    try {
      if (isBlob(input)) checkLaunchSize(input.size);
      this.#begin(readLaunch(isBlob(input) ? new Uint8Array(await input.arrayBuffer()) : input));
    } catch (error) {
      this.#begin(toXmppError(error, 'invalid'));
    }
    await this.updateComplete;
  }

  /** Closes the dialog, and forgets the launch. */
  close() {
    this.task?.stop();
    this.task = this.readError = undefined;
    // The dialog must close before its content is removed, or the browser won't restore focus.
    this.#dialog?.close();
    this.#visibilityObserver?.disconnect();
    this.#visibilityObserver = undefined;
  }

  override connectedCallback() {
    super.connectedCallback();
    const handleLaunch = (event: XmppEventMap['xmpp-launch']) => {
      // A link to a launch file is there to save it.
      if (event.defaultPrevented || clickedHrefs.get(event.detail)?.startsWith('data:')) return;
      event.preventDefault();
      this.#begin(attempt(() => readLaunchEvent(event.detail)));
    };
    // We listen on the window, so that the host's own listeners run first.
    this.#removeListeners = [
      listen(windowOf(this.ownerDocument), { 'xmpp-launch': handleLaunch }),
      watchDrops(this, (file) => void this.open(file)),
    ];
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    for (const remove of this.#removeListeners) remove();
    this.close();
  }

  protected override subscribe() {
    const { task } = this;
    return task && this.activeSource.watchConnection?.(() => task.handleConnectionChange());
  }

  protected override willUpdate() {
    const invitation = this.#invitation;
    // Whoever signs in has an account already, and only needs the contact.
    if (invitation && this.task && this.activeSource.jid) {
      this.task.stop();
      this.#invitation = undefined;
      this.#start(invitation);
    }
    this.error = this.readError ?? this.task?.error;
    this.task?.resumeIfSignedIn();
  }

  protected override updated(changed: PropertyValues) {
    if (this.isConnected && (this.task ?? this.readError)) this.#updateDialog();
    super.updated(changed);
  }

  protected override render() {
    const { task, readError } = this;
    return html`<slot></slot>
      <dialog
        part="dialog"
        aria-labelledby="title"
        @close=${this.#handleClose}
        @keydown=${this.#handleKey}
      >
        ${task ? keyed(task, this.#renderTask(task)) : nothing}
        ${readError ? this.#renderReadError(readError) : nothing}
      </dialog>`;
  }

  #renderReadError({ message }: XmppError) {
    return html`<div class="stack">
      ${this.#renderHeader(this.#t('handler.unreadable'))}
      ${problemNotice(revealed(cut(message, MAX_ERROR_LENGTH)))}
    </div>`;
  }

  #renderHeader(title: unknown, user?: string) {
    const signedInAs = user && withAddresses(this.#t, 'handler.as', user);
    return html`<header>
      <div class="field">
        <h2 id="title" part="title">${title}</h2>
        ${signedInAs ? html`<p class="hint">${signedInAs}</p>` : nothing}
      </div>
      <button
        part="close"
        type="button"
        aria-label=${this.#t('handler.close')}
        @click=${this.close}
      >
        <svg viewBox="0 0 12 12" aria-hidden="true"><path d="M1 1l10 10M11 1L1 11"></path></svg>
      </button>
    </header>`;
  }

  #renderTask(task: LaunchTask) {
    const t = this.#t;
    const { launch, error, form } = task;
    const user = this.activeSource.jid && bare(this.activeSource.jid);
    const notes = [
      user &&
        launch.account &&
        !isSameJid(launch.account, user) &&
        withAddresses(t, 'handler.other-account', launch.account),
      launch.action === 'invite' && withAddresses(t, 'handler.guests', ...guestsOf(launch)),
      form && launch.action !== 'register' && t('handler.captcha'),
      !task.isSupported && t('handler.unsupported', { action: launch.action }),
    ];
    const isRegistration = launch.action === 'register';
    const connect = () => {
      emit(this, 'xmpp-connect', connectDetailOf(launch));
      task.handleConnectionChange();
    };
    const label = t(isRegistration ? 'handler.connect' : 'handler.sign-in');
    const button = html`<button type="button" @click=${connect}>${label}</button>`;
    const signIn = html`${t(isRegistration ? 'handler.no-stream' : 'handler.offline')}${button}`;
    const controls = task.isSupported
      ? renderControls(task, this.activeSource, t, () => this.close())
      : externalLink(this.#uri, t('handler.own-client'));
    const progress = task.isBusy && !form && t(isRegistration ? 'loading' : 'sending');
    return html`<div class="stack">
      ${this.#renderHeader(launchLabel(launch, t), user)}
      ${notes.map((note) => (note ? html`<p>${note}</p>` : nothing))}
      ${problemNotice(error && withServerText(t(launchErrorKey(error, launch.action)), error))}
      ${statusNotice(task.isSigningIn ? signIn : progress)} ${controls}
      ${form ? renderDataForm(task, this.activeSource) : nothing}
      ${launch.action === 'command' && task.isSupported && !task.isSigningIn ? this.#renderCommand(launch) : nothing}
    </div>`;
  }

  /** The dialog stays open when the command has ended, since it shows the result. */
  #renderCommand(launch: Launch) {
    return html`<xmpp-command
      exportparts="command, note, label, input, prev, next, complete, cancel, error, status"
      .jid=${launch.jid}
      .node=${param(launch, 'node')}
      .source=${this.activeSource}
      @xmpp-complete=${() => emit(this, 'xmpp-done', launch)}
    ></xmpp-command>`;
  }

  get #dialog() {
    return this.shadowRoot?.querySelector('dialog');
  }

  #updateDialog() {
    const dialog = this.#dialog!;
    const focused = this.shadowRoot!.activeElement as HTMLElement | null;
    // A modal dialog would keep the user from signing in or out in the host's page.
    const hasOpened = showDialog(dialog, !this.task?.needsSignInOrOut);
    if (hasOpened || (dialog.matches(':modal') && !focused))
      (focused ?? dialog.querySelector<HTMLElement>(FIRST_CONTROL_SELECTOR))?.focus();
    const { IntersectionObserver } = windowOf(this.ownerDocument);
    this.#visibilityObserver ??= new IntersectionObserver(() => this.requestUpdate());
    this.#visibilityObserver.observe(dialog);
  }

  #begin(given: GivenLaunch | XmppError) {
    const isError = given instanceof XmppError;
    if (!isError && !emit(this, 'xmpp-open', given.launch, { cancelable: true })) return;
    this.close();
    if (isError) return void (this.readError = given);
    const { launch } = given;
    const paramError = attempt(() => checkParams(launch));
    if (paramError instanceof XmppError) return void (this.readError = paramError);
    this.#uri = uriOf(given);
    const signUp = this.activeSource.jid ? undefined : signUpOf(launch);
    this.#invitation = signUp && launch;
    this.#start(signUp ?? launch);
  }

  #start(launch: Launch) {
    // The dialog moves the focus during the update, and the host must be able to take it after.
    const emitAfterUpdate = (type: 'xmpp-connect' | 'xmpp-done', detail: Launch) =>
      void this.updateComplete.then(() => emit(this, type, detail));
    const task = new LaunchTask(launch, {
      source: () => this.activeSource,
      onChange: () => this.requestUpdate(),
      askToSignIn: () => emitAfterUpdate('xmpp-connect', connectDetailOf(launch)),
      onDone: (outcome) => {
        if (this.task === task) this.close();
        emitAfterUpdate('xmpp-done', outcome);
      },
    });
    this.task = task;
    task.begin();
    if (launch.action !== 'command') return;
    import('../command/index.js').catch((error: unknown) =>
      task.stop(toXmppError(error, 'offline')),
    );
  }

  /** `close` fires asynchronously, even for a dialog that `showDialog` has opened again since. */
  #handleClose({ target }: Event) {
    if (!(target as HTMLDialogElement).open && !this.isUpdatePending) this.close();
  }

  /** Only a modal dialog closes on Escape by itself. */
  #handleKey(event: KeyboardEvent) {
    if (event.key !== 'Escape') return;
    // Safari has ended a composition by the time that it reports the key which ended it.
    if (event.isComposing || event.keyCode === COMPOSITION_KEY_CODE) event.preventDefault();
    else this.close();
  }
}

const connectDetailOf = (launch: Launch) =>
  launch.action === 'register' ? { ...launch, server: splitJid(subjectOf(launch)).domain } : launch;

/** Validates the `detail` of an `xmpp-launch` event, which any script can fire with any value. */
function readLaunchEvent(detail: Launch): GivenLaunch {
  const uri = unlessThrows(TypeError, () => formatLaunchUri(detail));
  if (!uri) throw new XmppError('invalid', "The event's detail is not a launch.");
  return { launch: parseLaunchUri(uri), uri: clickedHrefs.get(detail) };
}

/** Returns the URI as it was written, unless a listener has changed the launch since. */
function uriOf({ launch, uri = '' }: GivenLaunch): string {
  const formatted = formatLaunchUri(launch);
  return optional(() => formatLaunchUri(parseLaunchUri(uri))) === formatted ? uri : formatted;
}

/**
 * Opens a dialog, or changes whether it is modal, and returns true if it did either. A dialog under
 * a hidden ancestor is never modal, since it would block the page with no way to close it.
 */
function showDialog(dialog: HTMLDialogElement, mayBeModal: boolean): boolean {
  const wasClosed = !dialog.open;
  if (wasClosed) dialog[mayBeModal ? 'showModal' : 'show']();
  const isModal = mayBeModal && dialog.checkVisibility();
  if (isModal === dialog.matches(':modal')) return wasClosed;
  dialog.close();
  dialog[isModal ? 'showModal' : 'show']();
  return true;
}
