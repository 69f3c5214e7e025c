import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { optional, toXmppError, type XmppError } from '../../error.js';
import { declineChallenge, renewForm, sendAnswers } from '../../flows/form-exchange.js';
import { isPuzzle } from '../../protocol/form/captcha.js';
import { type DataForm, submitForm } from '../../protocol/form/data-form.js';
import { type Field, isMulti } from '../../protocol/form/field.js';
import { type FormStanza, readFormStanza } from '../../protocol/form/form-stanza.js';
import { patternMatcher } from '../../protocol/form/posix-regex.js';
import { withTimeout } from '../../utils/async.js';
import { attr, type Element } from '../../xml/element.js';
import { ChangeController } from '../core/change-controller.js';
import { emit } from '../core/events.js';
import { FocusController } from '../core/focus-controller.js';
import { externalLink } from '../core/links.js';
import { translator } from '../core/localize.js';
import { problemNotice, statusNotice } from '../core/notices.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { withServerText } from '../core/strings.js';
import { controlStyles, formStyles } from '../core/styles.js';
import { answerOf, findProblems, isUserField } from './answers.js';
import { styles } from './data-form.styles.js';
import { carryOver, type FieldInput, initialInputOf, readInputs } from './field-input.js';
import { createLinkify, type FieldView, type Linkify } from './fields/field-view.js';
import { renderField } from './fields/fields.js';
import { renderResult, renderTable } from './fields/results.js';
import { refusalKeyOf, strings } from './strings.js';

/** How long a second try waits for the reply to the first, which the resumed stream may bring. */
const LATE_REPLY_TIMEOUT_MS = 2000;

interface ShownForm extends FormStanza {
  stanza: Element;
  /** What the user had typed into the refused form that this one replaces. */
  carriedOver?: Map<number, FieldInput>;
}

/**
 * A whole data form (XEP-0004), or the plain fields of a registration (XEP-0077). It answers a
 * CAPTCHA challenge or a registration by itself; any other form is the host's to send.
 *
 * @tag xmpp-data-form
 * @slot actions - Your own buttons, in place of the tag's.
 * @fires {CustomEvent} xmpp-submit - Cancelable. `detail.form` is the submit form, as it will be sent; `detail.waitUntil(promise)` delays sending it, or stands for your own sending.
 * @fires {CustomEvent} xmpp-submitted - The answer was accepted. `detail.result` is the reply.
 * @fires {CustomEvent} xmpp-cancel - Cancelable. The user declines a challenge.
 * @fires {CustomEvent} xmpp-load - A form shows.
 * @fires {CustomEvent} xmpp-error - The stanza holds no form, or the answer was refused.
 * @csspart title - The title.
 * @csspart instructions - Each paragraph of instructions.
 * @csspart field - Each field.
 * @csspart label - Each label.
 * @csspart input - Each text input and list.
 * @csspart problem - A message beside a field.
 * @csspart table - A result table.
 * @csspart error - Why the answer was refused.
 * @csspart status - Progress and success.
 * @csspart submit - The submit button.
 * @csspart cancel - The button that declines a challenge.
 * @cssstate idle - There is no stanza.
 * @cssstate loaded - A form shows.
 * @cssstate submitting - The answer is on its way.
 * @cssstate submitted - It was accepted.
 * @cssstate error - There is no form, or the answer was refused.
 */
export class XmppDataForm extends SourceElement {
  static override styles = [controlStyles, formStyles, styles];

  /** Whom to answer. By default, the stanza's sender. */
  @property() from?: string;

  /** By `var`, text that the user cannot change, such as the user name of an invitation. */
  @property({ attribute: false }) locked?: Record<string, string>;

  /** Shows any form as a result, with no controls. */
  @property({ type: Boolean }) readonly = false;

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'loaded' | 'submitting' | 'submitted' | 'error' = 'idle';

  @state() private shown?: ShownForm;
  @state() private problems = new Map<number, string>();

  readonly #t = translator(this, strings);
  readonly #status = new StatusController<XmppDataForm['state']>(this, this.internals);
  /** This matcher's work limit is shared by a submit and the keystrokes that follow it. */
  #matchesPattern = patternMatcher();

  constructor() {
    super();
    new FocusController(this);
    new ChangeController(
      this,
      () => [this.tree],
      () => this.#readForm(),
    );
  }

  override focus(options?: FocusOptions) {
    this.#firstControl()?.focus(options);
  }

  /** Submits the form as its button does, if its fields are valid. */
  requestSubmit() {
    const { shown } = this;
    const answers = this.#isOpen && this.state !== 'submitting' && this.#validate(shown!);
    if (answers) void this.#submit(shown!, submitForm(shown!.form, answers));
  }

  /** Returns whether all fields are valid. If not, it shows why, and focuses the first. */
  reportValidity(): boolean {
    return !this.#isOpen || !!this.#validate(this.shown!);
  }

  /** Whether the user can fill the form in. */
  get #isOpen() {
    return this.shown?.form.type === 'form' && !this.readonly && this.state !== 'submitted';
  }

  get #hasOwnActions() {
    return !!this.querySelector(':scope > [slot=actions]');
  }

  #readForm() {
    const read = () => {
      const stanza = this.readMessage();
      return stanza && { ...readFormStanza(stanza), stanza };
    };
    this.shown = this.#status.load(read, 'idle');
    this.problems = new Map();
  }

  protected override render() {
    const { shown, error } = this;
    const refusal = problemNotice(
      error &&
        (hostMessageOf(error, shown) ?? withServerText(this.#t(refusalKeyOf(error, shown)), error)),
    );
    const slot = html`<slot
      name="actions"
      ?hidden=${!this.#hasOwnActions || this.state === 'submitted'}
      @slotchange=${() => this.requestUpdate()}
    ></slot>`;
    // The fields stay outside the `<form>`, so that their names cannot shadow its properties.
    const form = html`<form id="form" hidden novalidate @submit=${this.#handleSubmit}></form>`;
    return html`<div
      class="stack"
      @input=${this.#clearFixedProblems}
      @keypress=${this.#submitOnEnter}
    >
      ${shown ? [this.#renderForm(shown, refusal), form] : refusal}
      ${shown || this.#hasOwnActions ? slot : nothing}
    </div>`;
  }

  #renderForm(shown: ShownForm, refusal: unknown) {
    const t = this.#t;
    const { form, purpose, isRegistered, url } = shown;
    const isSubmitted = this.state === 'submitted';
    const hasButtons = this.#isOpen && form.fields.length > 0 && !this.#hasOwnActions;
    const linkify = createLinkify();
    const instructions = form.instructions.map(
      (text) => html`<p part="instructions" class="fixed">${linkify(text)}</p>`,
    );
    const renderOne = form.type === 'form' && !this.readonly ? renderField : renderResult;
    // A control keeps what was typed into it, so it is recreated when its locked text changes.
    const fields = withLocks(form, this.locked).fields.map((field, index) =>
      keyed(
        lockedTextOf(field, this.locked),
        renderOne(this.#viewOf(shown, field, index, linkify)),
      ),
    );
    const webLink = url && externalLink(url.href, t('form.web', { host: url.host }));
    const done = t(
      !purpose ? 'form.sent' : purpose === 'captcha' ? 'form.accepted' : 'form.registered',
    );
    return html`${form.title ? html`<h2 part="title" dir="auto">${form.title}</h2>` : nothing}
    ${isSubmitted ? nothing : instructions}
    ${form.type === 'cancel' ? html`<p class="notice">${t('form.cancelled')}</p>` : nothing}
    ${isRegistered ? html`<p class="notice">${t('form.already-registered')}</p>` : nothing}
    ${isSubmitted ? nothing : keyed(shown, fields)} ${renderTable(form, t, linkify)}
    ${webLink && !isSubmitted ? html`<p class="hint">${webLink}</p>` : nothing} ${refusal}
    ${statusNotice(isSubmitted ? done : this.state === 'submitting' && t('sending'))}
    ${hasButtons ? this.#renderActions(shown) : nothing}`;
  }

  #renderActions({ purpose }: ShownForm) {
    const t = this.#t;
    const label = t(purpose?.startsWith('register') ? 'form.register' : 'form.submit');
    const isBusy = this.state === 'submitting';
    // prettier-ignore
    const cancel = html`<button part="cancel" type="button"
      @click=${this.#decline}>${t('cancel')}</button>`;
    return html`<div class="actions">
      ${purpose === 'captcha' ? cancel : nothing}
      <button part="submit" form="form" class="primary" aria-disabled=${isBusy}>${label}</button>
    </div>`;
  }

  #viewOf(shown: ShownForm, field: Field, index: number, linkify: Linkify): FieldView {
    const isLocked = lockedTextOf(field, this.locked) !== undefined;
    return {
      field,
      index,
      id: `field-${index}`,
      input: (!isLocked && shown.carriedOver?.get(index)) || initialInputOf(field),
      isLocked,
      problem: this.problems.get(index),
      stanza: shown.stanza,
      from: this.#peer,
      source: this.activeSource,
      t: this.#t,
      linkify,
    };
  }

  get #peer() {
    return this.from || attr(this.shown?.stanza, 'from');
  }

  /** Returns the first enabled control of a field, or of the whole form. */
  #firstControl(index?: number) {
    const selector = index === undefined ? '[data-field]' : `[data-field="${index}"]`;
    return this.renderRoot?.querySelector<HTMLElement>(`${selector}:not(:disabled)`);
  }

  #readUnlockedInputs({ form }: ShownForm) {
    const all = [...readInputs(this.renderRoot)];
    return new Map(
      all.filter(([index]) => lockedTextOf(form.fields[index]!, this.locked) === undefined),
    );
  }

  /** Returns the values to send for each field, and the messages for the invalid ones. */
  #readAnswers(shown: ShownForm) {
    const form = withLocks(shown.form, this.locked);
    const inputs = this.#readUnlockedInputs(shown);
    const answers = form.fields.map((field, index) => answerOf(field, inputs.get(index)));
    return { answers, problems: findProblems(form, answers, this.#matchesPattern, this.#t) };
  }

  /** A message disappears as soon as its field is valid. New ones wait for the next submit. */
  #clearFixedProblems() {
    if (!this.shown || !this.problems.size) return;
    const left = this.#readAnswers(this.shown).problems;
    const kept = [...this.problems].filter(([index]) => left.has(index));
    if (kept.length < this.problems.size) this.problems = new Map(kept);
  }

  /** Unlike `keydown`, `keypress` does not fire for an Enter that picks a suggestion. */
  #submitOnEnter(event: KeyboardEvent) {
    if (event.key !== 'Enter' || (event.composedPath()[0] as Node).nodeName !== 'INPUT') return;
    event.preventDefault();
    this.requestSubmit();
  }

  /** Shows the messages of the invalid fields, and returns the answers if there are none. */
  #validate(shown: ShownForm) {
    this.#matchesPattern = patternMatcher();
    const { answers, problems } = this.#readAnswers(shown);
    if (problems.size || this.problems.size) this.problems = problems;
    if (!problems.size) return answers;
    this.#firstControl([...problems.keys()][0])?.focus();
    return undefined;
  }

  #handleSubmit(event: Event) {
    event.preventDefault();
    this.requestSubmit();
  }

  async #submit(shown: ShownForm, form: Element) {
    const hostPromises: Promise<unknown>[] = [];
    const waitUntil = (work: Promise<unknown>) => void hostPromises.push(work);
    const isOurs =
      emit(this, 'xmpp-submit', { form, waitUntil }, { cancelable: true }) && shown.purpose;
    if (!isOurs && !hostPromises.length) return;

    // The host may set another source during `waitUntil`, but the recipient must not change.
    const peer = this.#peer;
    const exchange = () => ({ ...shown, source: this.activeSource, peer });
    const { lateReply } = this.error ?? {};
    let isSent = false;
    this.#status.set('submitting');
    try {
      const [hostResult] = await Promise.all(hostPromises);
      if (!isOurs) return this.#accept(shown, hostResult as Element);
      // The last answer was lost with the connection, and may be about to arrive.
      if (lateReply && (await withTimeout(LATE_REPLY_TIMEOUT_MS, lateReply).catch(() => {})))
        return;
      isSent = true;
      this.#accept(shown, await sendAnswers(exchange(), form));
    } catch (cause) {
      if (shown !== this.shown) return;
      const error = toXmppError(cause, 'invalid');
      this.#status.set('error', error);
      error.lateReply?.then((result) => this.#accept(shown, result as Element)).catch(() => {});
      // If no new form can be fetched, the user still sees why this one was refused.
      const stanza = isSent && (await renewForm(exchange(), error).catch(() => {}));
      if (stanza) await this.#showRenewed(shown, stanza);
    }
  }

  #accept(shown: ShownForm, result: Element) {
    if (shown === this.shown) this.#status.set('submitted');
    emit(this, 'xmpp-submitted', { result });
  }

  async #showRenewed(refused: ShownForm, stanza: Element) {
    const renewed = optional(() => readFormStanza(stanza));
    if (!renewed || refused !== this.shown || this.state !== 'error') return;
    const carriedOver = carryOver(refused.form, this.#readUnlockedInputs(refused), renewed.form);
    const hadFocus = this.matches(':focus-within');
    this.shown = { ...renewed, stanza, carriedOver };
    await this.updateComplete;
    if (hadFocus) this.#firstControl(renewed.form.fields.findIndex(isPuzzle))?.focus();
  }

  #decline() {
    const shown = this.shown!;
    const exchange = { ...shown, source: this.activeSource, peer: this.#peer };
    if (!emit(this, 'xmpp-cancel', null, { cancelable: true })) return;
    declineChallenge(exchange, shown.stanza);
    this.shown = undefined;
    this.#status.set('idle');
  }
}

/** Returns the words of the host's own error, if it has rejected `waitUntil` with one. */
const hostMessageOf = ({ code, cause, condition, message }: XmppError, shown?: ShownForm) =>
  shown && code === 'invalid' && !condition && cause ? message : undefined;

type Locks = Record<string, string> | undefined;

/** Returns the text that the `locked` property gives for a field. */
const lockedTextOf = (field: Field, locks: Locks) =>
  locks && isUserField(field) && Object.hasOwn(locks, field.var) ? locks[field.var] : undefined;

/** Returns the form with the locked texts in place of those fields' values. */
function withLocks(form: DataForm, locks: Locks): DataForm {
  const fields = form.fields.map((field) => {
    const lock = lockedTextOf(field, locks);
    if (lock === undefined) return field;
    return { ...field, values: isMulti(field) ? lock.split(/\r?\n/) : [lock] };
  });
  return { ...form, fields };
}
