import { html, nothing, type PropertyValues } from 'lit';
import { state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { attempt, optional, toXmppError, XmppError } from '../../error.js';
import { LaunchTask } from '../../flows/launch/task.js';
import { useCaseOf } from '../../flows/launch/use-cases.js';
import { cut, revealed } from '../../protocol/address/display.js';
import { bare, isSameJid, splitJid } from '../../protocol/core/jid.js';
import { checkParams } from '../../protocol/launch/check-params.js';
import { checkLaunchSize, type GivenLaunch, readLaunch } from '../../protocol/launch/parse.js';
import { guestsOf, type Launch, subjectOf } from '../../protocol/launch/types.js';
import { formatLaunchUri, parseLaunchUri } from '../../protocol/launch/uri.js';
import { ADDRESSES, withAddresses } from '../core/address.js';
import { emit, listen, type XmppEventMap } from '../core/events.js';
import { clickedHrefs } from '../core/launch-click.js';
import { launchLabel } from '../core/launch-label.js';
import { externalLink } from '../core/links.js';
import { translator } from '../core/localize.js';
import { problemNotice, statusNotice } from '../core/notices.js';
import { windowOf } from '../core/page.js';
import { SourceElement } from '../core/source-element.js';
import { withServerText } from '../core/strings.js';
import { controlStyles, formStyles } from '../core/styles.js';
import { DIALOGS, readTyped, renderControl } from './controls.js';
import { watchDrops } from './dropped-files.js';
import { styles } from './launch-handler.styles.js';
import { present } from './modality.js';
import { strings, wordsFor } from './strings.js';

const FIRST_CONTROL = 'form:not([hidden]) :is(.input, [part=cancel]), xmpp-data-form';
/** Why a launch cannot be read may quote any part of it. */
const MAX_CAUSE = 300;

/** One from another window is no instance of this window's class. */
const isBlob = (input: unknown): input is Blob => !!(input as Partial<Blob> | null)?.arrayBuffer;

/**
 * The helper application of XEP-0081. It takes launch links and files, asks the user, and does
 * what they say on the wire.
 *
 * @tag xmpp-launch-handler
 * @slot - A drop zone, which takes a file of any name.
 * @fires {CustomEvent} xmpp-open - Cancelable. The dialog is about to open; cancel it to do this launch yourself.
 * @fires {CustomEvent} xmpp-connect - The user must sign in. The handler goes on once they have.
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
  /** What was given to `open` is no launch. */
  @state() private unreadable?: XmppError;

  readonly #t = translator(this, strings);
  /** The task's launch, for another app. */
  #uri = '';
  #stops: (() => void)[] = [];
  #unwatchConnection?: () => void;
  /** Hears when an ancestor hides the open dialog, or shows it again. */
  #visibility?: IntersectionObserver;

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
    this.task = this.unreadable = undefined;
    // While the focus is still in it, or it would not be given back.
    this.#dialog?.close();
    this.#visibility?.disconnect();
    this.#visibility = undefined;
  }

  override connectedCallback() {
    super.connectedCallback();
    const take = (event: XmppEventMap['xmpp-launch']) => {
      if (event.defaultPrevented) return;
      event.preventDefault();
      // Any script can fire this, so it is checked as a link is.
      const launch = attempt(() => parseLaunchUri(formatLaunchUri(event.detail)));
      this.#begin(
        launch instanceof XmppError ? launch : { launch, uri: clickedHrefs.get(event.detail) },
      );
    };
    // On the window, so that the host's own listeners come first.
    this.#stops = [
      listen(windowOf(this.ownerDocument), { 'xmpp-launch': take }),
      watchDrops(this, (file) => void this.open(file)),
    ];
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    for (const stop of this.#stops) stop();
    this.close();
  }

  protected override willUpdate() {
    const { task } = this;
    this.error = this.unreadable ?? task?.error;
    // The host may bring a new source when it signs in.
    this.#unwatchConnection?.();
    this.#unwatchConnection =
      task &&
      this.activeSource.watchConnection?.(() => {
        task.streamChanged();
        this.requestUpdate();
      });
    task?.proceed();
  }

  protected override updated(changed: PropertyValues) {
    if (this.isConnected && (this.task ?? this.unreadable)) this.#showDialog();
    super.updated(changed);
  }

  protected override render() {
    const { task, unreadable } = this;
    return html`<slot></slot>
      <dialog
        part="dialog"
        aria-labelledby="title"
        @close=${this.#handleClose}
        @keydown=${this.#handleKey}
      >
        ${task ? keyed(task, this.#renderTask(task)) : nothing}
        ${unreadable ? html`<div class="stack">${this.#renderHeader(this.#t('handler.unreadable'))} ${problemNotice(revealed(cut(unreadable.message, MAX_CAUSE)))}</div>` : nothing}
      </dialog>`;
  }

  #renderHeader(title: unknown, user?: string) {
    return html`<header>
      <div class="field">
        <h2 id="title" part="title">${title}</h2>
        ${user ? html`<p class="hint">${withAddresses(this.#t('handler.as', { jid: ADDRESSES }), user)}</p>` : nothing}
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
        withAddresses(t('handler.other-account', { jid: ADDRESSES }), launch.account),
      launch.action === 'invite' &&
        withAddresses(t('handler.guests', { jids: ADDRESSES }), ...guestsOf(launch)),
      form && launch.action !== 'register' && t('handler.captcha'),
      !task.isSupported && t('handler.unsupported', { action: launch.action }),
    ];
    const signIn = html`${t('handler.offline')}<button
        type="button"
        @click=${() => emit(this, 'xmpp-connect', launch)}
      >
        ${t('handler.sign-in')}
      </button>`;
    const progress =
      task.isBusy && !form && t(launch.action === 'register' ? 'loading' : 'sending');
    return html`<div class="stack">
      ${this.#renderHeader(launchLabel(launch, t), user)}
      ${notes.map((note) => (note ? html`<p>${note}</p>` : nothing))}
      ${problemNotice(error && withServerText(t(wordsFor(error, launch.action)), error))}
      ${statusNotice(task.isSigningIn ? signIn : progress)}
      ${task.isSupported ? this.#renderControls(task) : externalLink(this.#uri, t('handler.own-client'))}
      ${form ? this.#renderForm(task) : nothing}
    </div>`;
  }

  #renderControls(task: LaunchTask) {
    const t = this.#t;
    const name = useCaseOf(task.launch);
    const useCase = name && DIALOGS[name];
    if (!useCase && !task.error) return nothing;
    const submit = (event: Event) => {
      event.preventDefault();
      const typed = readTyped(event.target as HTMLFormElement);
      void (useCase ? task.submit(typed) : task.loadRegistration());
    };
    // Under a CAPTCHA the controls are only hidden, so that they keep what was typed.
    const actions = html`<div class="actions">
      <button part="cancel" type="button" @click=${this.close}>${t('cancel')}</button>
      <button part="submit" class="primary" aria-disabled=${task.isBusy}>
        ${t(useCase?.button ?? 'retry')}
      </button>
    </div>`;
    return html`<form class="stack" ?hidden=${!!task.form} @submit=${submit}>
      ${useCase?.controls.map((name) => renderControl(name, task, this.activeSource, t))}
      ${task.form ? nothing : actions}
    </form>`;
  }

  #renderForm(task: LaunchTask) {
    const { launch } = task;
    const isRegistration = launch.action === 'register';
    const { local: username } = splitJid(launch.jid);
    const prepare = ({ detail }: XmppEventMap['xmpp-submit']) =>
      isRegistration && detail.waitUntil(task.prepareRegistration());
    const refused = (event: XmppEventMap['xmpp-error']) => {
      // A puzzle's picture fires its own errors.
      const isOfForm = event.composedPath()[0] === event.target;
      if (isOfForm && task.refused(event.detail.error)) event.stopPropagation();
    };
    return html`<xmpp-data-form
      exportparts="label, input, image, audio, video, consent, error, status, submit, cancel"
      .stanza=${task.form}
      .source=${this.activeSource}
      .from=${isRegistration ? subjectOf(launch) : undefined}
      .locked=${isRegistration && username && subjectOf(launch) !== launch.jid ? { username } : undefined}
      @xmpp-load=${(event: Event) => event.composedPath()[0] === event.target && (event.target as HTMLElement).focus()}
      @xmpp-submit=${prepare}
      @xmpp-submitted=${() => task.accepted()}
      @xmpp-cancel=${() => task.stop()}
      @xmpp-error=${refused}
    ></xmpp-data-form>`;
  }

  get #dialog() {
    return this.shadowRoot?.querySelector('dialog');
  }

  #showDialog() {
    const dialog = this.#dialog!;
    const focused = this.shadowRoot!.activeElement as HTMLElement | null;
    // A modal dialog would keep the user from signing in or out in the host's page.
    const hasOpened = present(dialog, !this.task?.needsHost);
    if (hasOpened || (dialog.matches(':modal') && !focused))
      (focused ?? dialog.querySelector<HTMLElement>(FIRST_CONTROL))?.focus();
    const { IntersectionObserver } = windowOf(this.ownerDocument);
    this.#visibility ??= new IntersectionObserver(() => this.requestUpdate());
    this.#visibility.observe(dialog);
  }

  #begin(given: GivenLaunch | XmppError) {
    const isError = given instanceof XmppError;
    if (!isError && !emit(this, 'xmpp-open', given.launch, { cancelable: true })) return;
    this.close();
    if (isError) return void (this.unreadable = given);
    const { launch } = given;
    const fault = attempt(() => checkParams(launch));
    if (fault instanceof XmppError) return void (this.unreadable = fault);
    this.#uri = uriOf(given);
    // Once the dialog has moved the focus, so that the host can take it.
    const tell = (type: 'xmpp-connect' | 'xmpp-done', detail: Launch) =>
      void this.updateComplete.then(() => emit(this, type, detail));
    const task = new LaunchTask(launch, {
      source: () => this.activeSource,
      changed: () => this.requestUpdate(),
      askToSignIn: () => tell('xmpp-connect', launch),
      done: (outcome) => {
        if (this.task === task) this.close();
        tell('xmpp-done', outcome);
      },
    });
    this.task = task;
    task.begin();
  }

  /** The event comes late, also for a dialog that was closed only to be opened again. */
  #handleClose({ target }: Event) {
    if (!(target as HTMLDialogElement).open && !this.isUpdatePending) this.close();
  }

  /** Only a modal dialog closes on Escape by itself. */
  #handleKey({ key, isComposing }: KeyboardEvent) {
    if (key === 'Escape' && !isComposing) this.close();
  }
}

/** The URI as it was written, unless a listener has changed the launch since. */
function uriOf({ launch, uri = '' }: GivenLaunch): string {
  const formatted = formatLaunchUri(launch);
  return optional(() => formatLaunchUri(parseLaunchUri(uri))) === formatted ? uri : formatted;
}
