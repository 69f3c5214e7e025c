import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { toXmppError } from '../../error.js';
import { FormExchange } from '../../flows/form-exchange.js';
import { isPuzzle } from '../../protocol/form/captcha.js';
import { submitForm } from '../../protocol/form/data-form.js';
import type { Field } from '../../protocol/form/field.js';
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
import { answerOf } from './answers.js';
import { styles } from './data-form.styles.js';
import { type Entry, entryOf, readEntries } from './entries.js';
import type { FieldView } from './fields/field-view.js';
import { renderField } from './fields/fields.js';
import { type Linker, linker } from './fields/linker.js';
import { renderResult, renderTable } from './fields/results.js';
import { lockOf, withLocks } from './locks.js';
import { findProblems } from './problems.js';
import { refusalOf } from './refusals.js';
import { carryOver } from './renewal.js';
import { strings } from './strings.js';

/** A form on show. */
interface Asked extends FormStanza {
  stanza: Element;
  /** What was typed into the form that this one renews. */
  kept?: Map<number, Entry>;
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

  @state() private asked?: Asked;
  @state() private problems = new Map<number, string>();

  readonly #t = translator(this, strings);
  readonly #status = new StatusController<XmppDataForm['state']>(this, this.internals);
  /** Has one budget for a submit and the keystrokes that follow it. */
  #matches = patternMatcher();

  constructor() {
    super();
    new ChangeController(
      this,
      () => [this.tree],
      () => this.#readForm(),
    );
  }

  override focus(options?: FocusOptions) {
    this.#control()?.focus(options);
  }

  #readForm() {
    const read = () => {
      const stanza = this.readMessage();
      return stanza && { ...readFormStanza(stanza), stanza };
    };
    this.asked = this.#status.load(read, (form) => (form ? 'loaded' : 'idle'));
    this.problems = new Map();
  }

  protected override render() {
    const { asked, error } = this;
    const refusal = problemNotice(error && withServerText(this.#t(refusalOf(error, asked)), error));
    return html`<div class="stack" @input=${this.#recheck} @keypress=${this.#submitOnEnter}>
      ${asked ? this.#renderForm(asked, refusal) : refusal}
    </div>`;
  }

  #renderForm(asked: Asked, refusal: unknown) {
    const t = this.#t;
    const { form, purpose, isRegistered, url } = asked;
    const isSubmitted = this.state === 'submitted';
    const isOpen = form.type === 'form' && !isSubmitted && form.fields.length > 0;
    const linked = linker();
    const instructions = form.instructions.map(
      (text) => html`<p part="instructions" class="fixed">${linked(text)}</p>`,
    );
    const renderOne = form.type === 'form' ? renderField : renderResult;
    // A control keeps what was typed into it, so a new lock needs a new control.
    const fields = withLocks(form, this.locked).fields.map((field, index) =>
      keyed(lockOf(field, this.locked), renderOne(this.#viewOf(asked, field, index, linked))),
    );
    const done = t(purpose === 'captcha' ? 'form.accepted' : 'form.registered');
    return html`${form.title ? html`<h2 part="title" dir="auto">${form.title}</h2>` : nothing}
    ${isSubmitted ? nothing : instructions}
    ${form.type === 'cancel' ? html`<p class="notice">${t('form.cancelled')}</p>` : nothing}
    ${isRegistered ? html`<p class="notice">${t('form.already-registered')}</p>` : nothing}
    ${isSubmitted ? nothing : keyed(asked, fields)} ${renderTable(form, t, linked)}
    ${url && !isSubmitted ? html`<p class="hint">${externalLink(url.href, t('form.web', { host: url.host }))}</p>` : nothing}
    ${refusal} ${statusNotice(isSubmitted ? done : this.state === 'submitting' && t('sending'))}
    ${isOpen ? this.#renderActions(asked) : nothing}`;
  }

  #renderActions({ purpose }: Asked) {
    const cancel = html`<button part="cancel" type="button" @click=${this.#decline}>
      ${this.#t('cancel')}
    </button>`;
    // The fields are outside it, so that no name that the sender chose becomes a property of it.
    return html`<form id="form" class="actions" novalidate @submit=${this.#submit}>
      ${purpose === 'captcha' ? cancel : nothing}
      <button part="submit" class="primary" aria-disabled=${this.state === 'submitting'}>
        ${this.#t(purpose?.startsWith('register') ? 'form.register' : 'form.submit')}
      </button>
    </form>`;
  }

  #viewOf({ stanza, kept }: Asked, field: Field, index: number, linked: Linker): FieldView {
    const isLocked = lockOf(field, this.locked) !== undefined;
    return {
      field,
      index,
      id: `field-${index}`,
      entry: (!isLocked && kept?.get(index)) || entryOf(field),
      isLocked,
      problem: this.problems.get(index),
      stanza,
      from: this.#peer,
      source: this.activeSource,
      t: this.#t,
      linked,
    };
  }

  get #peer() {
    return this.from || attr(this.asked?.stanza, 'from');
  }

  /** The first control of a field, or else of the form. */
  #control(index?: number) {
    const selector = index === undefined ? '[data-field]' : `[data-field="${index}"]`;
    return this.renderRoot?.querySelector<HTMLElement>(`${selector}:not(:disabled)`);
  }

  /** What the user has entered. What a locked control reads does not count. */
  #entries({ form }: Asked) {
    const all = [...readEntries(this.renderRoot)];
    return new Map(all.filter(([index]) => lockOf(form.fields[index]!, this.locked) === undefined));
  }

  /** The values to send for each field, and what is wrong with them. */
  #read(asked: Asked) {
    const form = withLocks(asked.form, this.locked);
    const entries = this.#entries(asked);
    const answers = form.fields.map((field, index) => answerOf(field, entries.get(index)));
    return { answers, problems: findProblems(form, answers, this.#matches, this.#t) };
  }

  /** A message goes as soon as its field is mended. New ones wait for the next submit. */
  #recheck() {
    if (!this.asked || !this.problems.size) return;
    const left = this.#read(this.asked).problems;
    const kept = [...this.problems].filter(([index]) => left.has(index));
    if (kept.length < this.problems.size) this.problems = new Map(kept);
  }

  /** As in a `<form>`. Unlike `keydown`, it does not come for an Enter that takes a suggestion. */
  #submitOnEnter(event: KeyboardEvent) {
    if (event.key !== 'Enter' || (event.composedPath()[0] as Node).nodeName !== 'INPUT') return;
    event.preventDefault();
    this.renderRoot.querySelector<HTMLElement>('[part="submit"]')?.click();
  }

  async #submit(event: Event) {
    event.preventDefault();
    const { asked } = this;
    if (!asked || this.state === 'submitting') return;
    this.#matches = patternMatcher();
    const { answers, problems } = this.#read(asked);
    if (problems.size || this.problems.size) this.problems = problems;
    if (problems.size) return this.#control([...problems.keys()][0])?.focus();

    const waits: Promise<unknown>[] = [];
    const detail = {
      form: submitForm(asked.form, answers),
      waitUntil: (work: Promise<unknown>) => void waits.push(work),
    };
    if (!emit(this, 'xmpp-submit', detail, { cancelable: true }) || !asked.purpose) return;

    // The host may bring another source while the answer waits, but the peer stays.
    const peer = this.#peer;
    const exchange = () => new FormExchange(this.activeSource, asked, peer);
    this.#status.set('submitting');
    try {
      await Promise.all(waits);
      const result = await exchange().answer(detail.form);
      if (asked === this.asked) this.#status.set('submitted');
      emit(this, 'xmpp-submitted', { result });
    } catch (cause) {
      if (asked !== this.asked) return;
      const error = toXmppError(cause, 'invalid');
      this.#status.set('error', error);
      await exchange()
        .renewAfter(error)
        .then((stanza) => stanza && this.#showRenewed(asked, stanza))
        // The refusal stays on show if there is no new form to be had.
        .catch(() => {});
    }
  }

  async #showRenewed(spent: Asked, stanza: Element) {
    if (spent !== this.asked || this.state !== 'error') return;
    const fresh = readFormStanza(stanza);
    const kept = carryOver(spent.form, this.#entries(spent), fresh.form);
    const hadFocus = this.matches(':focus-within');
    this.asked = { ...fresh, stanza, kept };
    await this.updateComplete;
    if (hadFocus) this.#control(fresh.form.fields.findIndex(isPuzzle))?.focus();
  }

  #decline() {
    const asked = this.asked!;
    const exchange = new FormExchange(this.activeSource, asked, this.#peer);
    if (!emit(this, 'xmpp-cancel', null, { cancelable: true })) return;
    exchange.decline(asked.stanza);
    this.asked = undefined;
    this.#status.set('idle');
  }
}
