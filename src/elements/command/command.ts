import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { toXmppError, type XmppError } from '../../error.js';
import { CommandSession } from '../../flows/command-session.js';
import { request } from '../../flows/request.js';
import {
  type Command,
  listRequest,
  type Note,
  readCommands,
  type Step,
  type StepAction,
} from '../../protocol/command/command.js';
import { normalizeJid } from '../../protocol/core/jid.js';
import { isRefusal } from '../../protocol/core/stanza.js';
import type { Element } from '../../xml/element.js';
import { readStanza } from '../../xml/read-stanza.js';
import { ChangeController } from '../core/change-controller.js';
import { emit, type XmppEventMap } from '../core/events.js';
import { FocusController } from '../core/focus-controller.js';
import { externalLink, linkedText } from '../core/links.js';
import { languageOf, translator } from '../core/localize.js';
import { problemNotice, statusNotice } from '../core/notices.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { withServerText } from '../core/strings.js';
import { controlStyles, formStyles } from '../core/styles.js';
import { styles } from './command.styles.js';
import { commandErrorKey, type Key, strings } from './strings.js';

const FORM_PARTS =
  'title, instructions, field, label, input, problem, table, image, audio, video, consent';

/**
 * Lists the ad-hoc commands (XEP-0050) that the user may run at an address, and runs the one that
 * they choose, step by step. It executes nothing until they press.
 *
 * @tag xmpp-command
 * @fires {CustomEvent} xmpp-complete - The command has ended. `detail` is `{ node, result }`, with the last `<command>` element.
 * @fires {CustomEvent} xmpp-load - A list or a step shows.
 * @fires {CustomEvent} xmpp-error - The list or a step has failed.
 * @csspart command - Each button of the list.
 * @csspart name - The name of the command that runs.
 * @csspart note - Each note of the responder. The parts of `<xmpp-data-form>` are forwarded too.
 * @csspart prev - The button that goes a step back.
 * @csspart next - The button that goes a step on.
 * @csspart complete - The button that finishes the command.
 * @csspart cancel - The button that gives it up.
 * @csspart close - The button that goes from the result to the list.
 * @csspart retry - The button that asks for the list again.
 * @csspart status - Progress and success.
 * @csspart error - Why it has failed.
 * @cssstate idle - There is no address.
 * @cssstate loading - The list is on its way.
 * @cssstate loaded - A list or a step shows.
 * @cssstate submitting - A step is on its way.
 * @cssstate completed - The command has ended.
 * @cssstate empty - There are no commands.
 * @cssstate error - The list or a step has failed.
 */
export class XmppCommand extends SourceElement {
  static override styles = [controlStyles, formStyles, styles];

  /** The server, gateway or client that has the commands. */
  @property() jid?: string;

  /** Offers this command alone. */
  @property() node?: string;

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'loading' | 'loaded' | 'submitting' | 'completed' | 'empty' | 'error' =
    'idle';

  @state() private commands?: Command[];
  @state() private session?: CommandSession;

  readonly #t = translator(this, strings);
  readonly #status = new StatusController<XmppCommand['state']>(this, this.internals);
  #listing?: AbortController;
  /** The action whose button was pressed. Enter in a field presses none. */
  #pressed?: StepAction;

  constructor() {
    super();
    new FocusController(this);
    const inputs = () => [this.jid, this.node, this.isConnected && this.activeSource];
    new ChangeController(this, inputs, () => void this.#list());
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    // The update comes after a tag that is only being moved is back in the page.
    this.requestUpdate();
  }

  protected override subscribe() {
    const source = this.activeSource;
    const isWaiting = !this.commands && this.error?.code === 'offline';
    return isWaiting ? source.watchConnection?.(() => source.jid && void this.#list()) : undefined;
  }

  protected override render() {
    const { error, session } = this;
    const t = this.#t;
    const problem = problemNotice(error && withServerText(t(commandErrorKey(error)), error));
    const messages = html`${problem} ${statusNotice(this.#statusText)}`;
    return html`<div class="stack">
      ${session ? this.#renderSession(session, messages) : this.#renderList(messages)}
    </div>`;
  }

  get #statusText() {
    const step = this.session?.step;
    const hasResult = step?.notes.length || step?.formType || step?.url;
    const keys: Partial<Record<XmppCommand['state'], Key>> = {
      loading: 'loading',
      submitting: 'command.waiting',
      empty: 'command.none',
      completed: hasResult ? undefined : 'command.done',
    };
    const key = keys[this.state];
    return key && this.#t(key);
  }

  #renderList(messages: unknown) {
    const { commands, error } = this;
    const item = (command: Command) =>
      html`<li>
        <button part="command" type="button" @click=${() => this.#execute(command)}>
          ${command.name}
        </button>
      </li>`;
    const retry = html`<div class="actions">
      ${this.#renderButton('retry', 'retry', () => this.#list())}
    </div>`;
    return html`${messages}
    ${
      commands?.length
        ? html`<ul>
            ${commands.map(item)}
          </ul>`
        : nothing
    }
    ${error && !commands ? retry : nothing}`;
  }

  #renderSession(session: CommandSession, messages: unknown) {
    const { command, step } = session;
    const { url } = step ?? {};
    const link =
      url && externalLink(url.href, this.#t('command.open', { address: url.host || url.href }));
    const footer = html`<div slot="actions" class="stack">
      ${link ? html`<p>${link}</p>` : nothing} ${messages}
      <div class="actions">${this.#renderActions(session)}</div>
    </div>`;
    const isOpen = step?.status === 'executing';
    // Each step gets a new form, since a responder may send the same one twice.
    const form = html`<xmpp-data-form
      exportparts=${FORM_PARTS}
      ?readonly=${!isOpen}
      .stanza=${step?.stanza}
      .source=${this.activeSource}
      .from=${this.jid}
      @xmpp-submit=${this.#handleSubmit}
      >${footer}</xmpp-data-form
    >`;
    return html`<h2 part="name" tabindex="-1">${command.name}</h2>
      ${step?.notes.map(renderNote)} ${step?.formType ? keyed(step, form) : footer}`;
  }

  #renderActions({ step, isBroken }: CommandSession) {
    const leave = () => this.#leave();
    if (this.state === 'completed') return this.#renderButton('close', 'command.close', leave);
    const isBlocked = isBroken || this.state === 'submitting';
    const button = (action: StepAction) =>
      html`<button
        part=${action}
        type="button"
        class=${action === step!.defaultAction ? 'primary' : ''}
        aria-disabled=${isBlocked}
        @click=${() => this.#press(step!, action)}
      >
        ${this.#t(`command.${action}`)}
      </button>`;
    const actions = step?.actions ?? [];
    return [
      actions.includes('prev') ? button('prev') : nothing,
      this.#renderButton('cancel', 'cancel', leave),
      actions.filter((action) => action !== 'prev').map(button),
    ];
  }

  #renderButton(part: string, label: Key, press: () => unknown) {
    return html`<button part=${part} type="button" @click=${press}>${this.#t(label)}</button>`;
  }

  get #form() {
    return this.renderRoot.querySelector('xmpp-data-form');
  }

  async #list() {
    const { jid, node, isConnected } = this;
    this.#listing?.abort();
    this.session?.cancel();
    this.commands = this.session = undefined;
    this.#status.set(jid && isConnected ? 'loading' : 'idle');
    if (!jid || !isConnected) return;
    const { signal } = (this.#listing = new AbortController());
    try {
      const commands = await this.#fetchCommands(normalizeJid(jid), signal);
      if (signal.aborted) return;
      // A responder need not list all that it runs.
      const chosen = node && (commands.find((each) => each.node === node) ?? { node, name: node });
      this.commands = chosen ? [chosen] : commands;
      this.#status.set(this.commands.length ? 'loaded' : 'empty');
    } catch (error) {
      if (!signal.aborted) this.#status.set('error', toXmppError(error, 'invalid'));
    }
  }

  async #fetchCommands(jid: string, signal: AbortSignal): Promise<Command[]> {
    const source = this.activeSource;
    if (!source.jid) await source.untilReady?.(signal);
    signal.throwIfAborted();
    try {
      return readCommands(readStanza(await request(source, listRequest(jid))), jid);
    } catch (error) {
      const hasNone = /item-not-found|feature-not-implemented|service-unavailable/.test(
        (error as XmppError).condition ?? '',
      );
      if (isRefusal(error) && (hasNone || this.node)) return [];
      throw error;
    }
  }

  #execute(command: Command) {
    if (this.session) return;
    this.session = new CommandSession(this.activeSource, normalizeJid(this.jid!), command);
    void this.#send('execute');
  }

  #press(step: Step, action: StepAction) {
    if (action === 'prev' || step.formType !== 'form') return void this.#send(action);
    this.#pressed = action;
    this.#form!.requestSubmit();
    this.#pressed = undefined;
  }

  #handleSubmit(event: XmppEventMap['xmpp-submit']) {
    event.preventDefault();
    event.stopPropagation();
    const action = this.#pressed ?? this.session!.step!.defaultAction;
    void this.#send(action, action === 'prev' ? undefined : event.detail.form);
  }

  async #send(action: StepAction | 'execute', form?: Element) {
    const { session } = this;
    if (!session || session.isBroken || this.state === 'submitting') return;
    this.#status.set('submitting');
    const error = await session
      .send(action, { form, language: languageOf(this) })
      .catch((error: XmppError) => error);
    if (session !== this.session) return;
    const { step } = session;
    if (!step || step.status === 'canceled') this.session = undefined;
    if (error) return this.#status.set('error', error);
    const hadFocus = this.matches(':focus-within');
    this.#status.set(step!.status === 'completed' ? 'completed' : 'loaded');
    await this.updateComplete;
    await this.#form?.updateComplete;
    if (hadFocus) this.#focusStep();
    if (step!.status === 'completed')
      emit(this, 'xmpp-complete', { node: step!.node, result: step!.element });
  }

  /** The heading takes the focus if there is no field, so that the user reads on from the top. */
  #focusStep() {
    this.renderRoot.querySelector('h2')?.focus();
    this.#form?.focus();
  }

  #leave() {
    this.session?.cancel();
    this.session = undefined;
    this.#status.set('loaded');
  }
}

function renderNote({ type, text }: Note) {
  const style = type === 'error' ? 'problem' : type;
  const role = type === 'info' ? 'status' : 'alert';
  // prettier-ignore
  return html`<p part="note" class="notice ${style}" role=${role}>${linkedText(text)}</p>`;
}
