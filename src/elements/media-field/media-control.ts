import { property } from 'lit/decorators.js';
import { SourceElement } from '../core/source-element.js';
import { isFreeName } from './free-name.js';
import { oneLine } from './one-line.js';

/** What makes a media tag with an `<input>` behave as a native control in a `<form>`. */
export abstract class MediaControl extends SourceElement {
  static formAssociated = true;
  static override shadowRootOptions = { mode: 'open', delegatesFocus: true } as const;

  /** The name under which a `<form>` submits the answer. By default, the field's `var`. */
  @property({ reflect: true }) name?: string;

  /** An answer is required, also where the field does not say so. */
  @property({ type: Boolean, reflect: true }) required = false;

  /** As on an `<input>`. */
  @property({ type: Boolean, reflect: true }) disabled = false;

  #value?: string;
  /** The input as it last was, to notice text that got there with no event. */
  #seen?: { input: HTMLInputElement; text: string };
  #customError = '';
  #formWatcher?: MutationObserver;

  protected abstract get control(): {
    /** As the host chose it. */
    name: string | undefined;
    /** As the sender chose it. */
    offeredName: string | undefined;
    isRequired: boolean;
    defaultValue: string;
    /** The field's values after the first, which go along unchanged. */
    further: string[];
    /** What to say when a required answer is missing. */
    missing: string;
  };

  /** The answer. A new stanza clears it. */
  @property()
  set value(value: string | null | undefined) {
    this.#replace(String(value ?? ''));
  }
  get value(): string {
    if (this.#seen && this.#seen.input.value !== this.#seen.text) this.#take(this.#seen.input);
    return this.#value ?? this.control.defaultValue;
  }

  /** The `<form>` that it belongs to. */
  get form(): HTMLFormElement | null {
    return this.internals.form;
  }

  /** As on an `<input>`. */
  get validity(): ValidityState {
    return this.internals.validity;
  }

  /** As on an `<input>`. */
  get validationMessage(): string {
    return this.internals.validationMessage;
  }

  /** As on an `<input>`. */
  get willValidate(): boolean {
    return this.internals.willValidate;
  }

  checkValidity(): boolean {
    return this.internals.checkValidity();
  }

  reportValidity(): boolean {
    return this.internals.reportValidity();
  }

  setCustomValidity(message: string) {
    this.#customError = message;
    this.sync();
  }

  override focus(options?: FocusOptions) {
    // Else a player or the consent button, which come first, would get it.
    if (this.#input) this.#input.focus(options);
    else super.focus(options);
  }

  /** @internal */
  formAssociatedCallback(form: HTMLFormElement | null) {
    this.#formWatcher?.disconnect();
    if (!form) return;
    // A control that comes later may take the name.
    this.#formWatcher ??= new MutationObserver(() => this.sync());
    this.#formWatcher.observe(form, { subtree: true, childList: true, attributeFilter: ['name'] });
  }

  /** @internal */
  formResetCallback() {
    this.#replace(undefined);
  }

  /** @internal */
  formDisabledCallback() {
    // A `<fieldset>` may be the cause, and this may be called in the middle of an update.
    queueMicrotask(() => this.requestUpdate());
  }

  /** @internal */
  formStateRestoreCallback(value: unknown) {
    if (typeof value === 'string') this.value = value;
  }

  protected get isDisabled(): boolean {
    return this.disabled || this.matches(':disabled');
  }

  /** Brings the input and the `<form>` up to date. */
  protected sync() {
    const { isRequired, further, missing } = this.control;
    const name = this.#submittedName;
    const { value, internals } = this;
    const input = this.#input;
    // Writing the same text would still end a composition.
    if (input && input.value !== oneLine(value)) input.value = oneLine(value);
    this.#seen = input && { input, text: input.value };
    const values = [value, ...further];
    const data = new FormData();
    if (name && input) for (const each of values) data.append(name, each);
    internals.setFormValue(data, value);
    const valueMissing = isRequired && !!input && !values.some(Boolean);
    const flags = { valueMissing, customError: !!this.#customError };
    internals.setValidity(flags, this.#customError || missing, input);
  }

  protected handleInput() {
    this.#take(this.#input!);
    this.sync();
  }

  /** Unlike `input`, `change` does not leave a shadow root. */
  protected handleChange() {
    this.sync();
    this.dispatchEvent(new Event('change', { bubbles: true }));
  }

  protected handleKey(event: KeyboardEvent) {
    const { form } = this;
    if (event.key !== 'Enter' || event.isComposing || !form) return;
    event.preventDefault();
    this.sync();
    // Not `form.elements`, which a control of that name would hide.
    const controls = (this.getRootNode() as ParentNode).querySelectorAll<HTMLInputElement>(
      'button, input',
    );
    const button = [...controls].find(
      (control) => control.form === form && /submit|image/.test(control.type),
    );
    if (button) button.click();
    else form.requestSubmit();
  }

  #replace(value: string | undefined) {
    this.#value = value;
    this.#seen = undefined;
    this.sync();
  }

  /** An input cannot hold a line break, so the text that stands for the default gives the default. */
  #take(input: HTMLInputElement) {
    const text = input.value;
    this.#seen = { input, text };
    const { defaultValue } = this.control;
    this.#value = text === oneLine(defaultValue) ? defaultValue : text;
  }

  get #submittedName(): string | undefined {
    const { name, offeredName } = this.control;
    return (
      name || (offeredName && isFreeName(offeredName, this, this.form) ? offeredName : undefined)
    );
  }

  get #input(): HTMLInputElement | undefined {
    return this.shadowRoot?.querySelector('input') ?? undefined;
  }
}
