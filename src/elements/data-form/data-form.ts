import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { optional, toXmppError } from '../../error.js';
import { declineChallenge, renewForm, sendAnswers } from '../../flows/form-exchange.js';
import { isPuzzle } from '../../protocol/form/captcha.js';
import { type DataForm, submitForm } from '../../protocol/form/data-form.js';
import { type Field, isMulti } from '../../protocol/form/field.js';
import { type FormStanza, readFormStanza } from '../../protocol/form/form-stanza.js';
import { patternMatcher } from '../../protocol/form/posix-regex.js';
import { attr, type Element } from '../../xml/element.js';
import { ChangeController } from '../core/change-controller.js';
import { emit } from '../core/events.js';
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
 * @fires {CustomEvent} xmpp-submit - Cancelable. `detail.form` is the submit form, as it will be sent; `detail.waitUntil(promise)` delays sending it.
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
    new ChangeController(
      this,
      () => [this.tree],
      () => this.#readForm(),
    );
  }

  override focus(options?: FocusOptions) {
    this.#firstControl()?.focus(options);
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
      error && withServerText(this.#t(refusalKeyOf(error, shown)), error),
    );
    return html`<div
      class="stack"
      @input=${this.#clearFixedProblems}
      @keypress=${this.#submitOnEnter}
    >
      ${shown ? this.#renderForm(shown, refusal) : refusal}
    </div>`;
  }

  #renderForm(shown: ShownForm, refusal: unknown) {
    const t = this.#t;
    const { form, purpose, isRegistered, url } = shown;
    const isSubmitted = this.state === 'submitted';
    const isOpen = form.type === 'form' && !isSubmitted && form.fields.length > 0;
    const linkify = createLinkify();
    const instructions = form.instructions.map(
      (text) => html`<p part="instructions" class="fixed">${linkify(text)}</p>`,
    );
    const renderOne = form.type === 'form' ? renderField : renderResult;
    // A control keeps what was typed into it, so it is recreated when its locked text changes.
    const fields = withLocks(form, this.locked).fields.map((field, index) =>
      keyed(
        lockedTextOf(field, this.locked),
        renderOne(this.#viewOf(shown, field, index, linkify)),
      ),
    );
    const webLink = url && externalLink(url.href, t('form.web', { host: url.host }));
    const done = t(purpose === 'captcha' ? 'form.accepted' : 'form.registered');
    return html`${form.title ? html`<h2 part="title" dir="auto">${form.title}</h2>` : nothing}
    ${isSubmitted ? nothing : instructions}
    ${form.type === 'cancel' ? html`<p class="notice">${t('form.cancelled')}</p>` : nothing}
    ${isRegistered ? html`<p class="notice">${t('form.already-registered')}</p>` : nothing}
    ${isSubmitted ? nothing : keyed(shown, fields)} ${renderTable(form, t, linkify)}
    ${webLink && !isSubmitted ? html`<p class="hint">${webLink}</p>` : nothing} ${refusal}
    ${statusNotice(isSubmitted ? done : this.state === 'submitting' && t('sending'))}
    ${isOpen ? this.#renderActions(shown) : nothing}`;
  }

  #renderActions({ purpose }: ShownForm) {
    const t = this.#t;
    const label = t(purpose?.startsWith('register') ? 'form.register' : 'form.submit');
    const isBusy = this.state === 'submitting';
    // prettier-ignore
    const cancel = html`<button part="cancel" type="button"
      @click=${this.#decline}>${t('cancel')}</button>`;
    // The fields stay outside the `<form>`, so that their names cannot shadow its properties.
    return html`<form id="form" class="actions" novalidate @submit=${this.#submit}>
      ${purpose === 'captcha' ? cancel : nothing}
      <button part="submit" class="primary" aria-disabled=${isBusy}>${label}</button>
    </form>`;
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
    this.renderRoot.querySelector<HTMLElement>('[part="submit"]')?.click();
  }

  async #submit(event: Event) {
    event.preventDefault();
    const { shown } = this;
    if (!shown || this.state === 'submitting') return;
    this.#matchesPattern = patternMatcher();
    const { answers, problems } = this.#readAnswers(shown);
    if (problems.size || this.problems.size) this.problems = problems;
    if (problems.size) return this.#firstControl([...problems.keys()][0])?.focus();

    const hostPromises: Promise<unknown>[] = [];
    const detail = {
      form: submitForm(shown.form, answers),
      waitUntil: (work: Promise<unknown>) => void hostPromises.push(work),
    };
    if (!emit(this, 'xmpp-submit', detail, { cancelable: true }) || !shown.purpose) return;

    // The host may set another source during `waitUntil`, but the recipient must not change.
    const peer = this.#peer;
    const exchange = () => ({ ...shown, source: this.activeSource, peer });
    this.#status.set('submitting');
    try {
      await Promise.all(hostPromises);
      const result = await sendAnswers(exchange(), detail.form);
      if (shown === this.shown) this.#status.set('submitted');
      emit(this, 'xmpp-submitted', { result });
    } catch (cause) {
      if (shown !== this.shown) return;
      const error = toXmppError(cause, 'invalid');
      this.#status.set('error', error);
      // If no new form can be fetched, the user still sees why this one was refused.
      const stanza = await renewForm(exchange(), error).catch(() => {});
      if (stanza) await this.#showRenewed(shown, stanza);
    }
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
