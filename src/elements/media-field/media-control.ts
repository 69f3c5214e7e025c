import { property } from 'lit/decorators.js';
import { MediaTag } from '../media/media-tag.js';

/** What makes a media tag with an `<input>` behave as a native control in a `<form>`. */
export abstract class MediaControl extends MediaTag {
  static formAssociated = true;
  static override shadowRootOptions = { mode: 'open', delegatesFocus: true } as const;

  /** The name under which a `<form>` submits the answer. By default, the field's `var`. */
  @property({ reflect: true }) name?: string;

  /** An answer is required, also where the field does not say so. */
  @property({ type: Boolean, reflect: true }) required = false;

  /** As on an `<input>`. */
  @property({ type: Boolean, reflect: true }) disabled = false;

  #value?: string;
  #customError = '';

  protected abstract get control(): {
    name: string | undefined;
    isRequired: boolean;
    defaultValue: string;
    /** What to say when a required answer is missing. */
    missing: string;
  };

  /** The answer. A new stanza clears it. */
  @property()
  set value(value: string | null | undefined) {
    this.#value = String(value ?? '');
    this.sync();
  }
  get value(): string {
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
  formResetCallback() {
    this.#value = undefined;
    this.sync();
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
    const { name, isRequired, missing } = this.control;
    const { value, internals } = this;
    const input = this.#input;
    // Writing the same text would still end a composition.
    if (input && input.value !== value) input.value = value;
    const data = new FormData();
    if (name && input) data.set(name, value);
    internals.setFormValue(data, value);
    const valueMissing = isRequired && !!input && !value;
    const flags = { valueMissing, customError: !!this.#customError };
    internals.setValidity(flags, this.#customError || missing, input);
  }

  protected handleInput() {
    this.value = this.#input!.value;
  }

  /** Unlike `input`, `change` does not leave a shadow root. */
  protected handleChange() {
    this.dispatchEvent(new Event('change', { bubbles: true }));
  }

  protected handleKey(event: KeyboardEvent) {
    const { form } = this;
    if (event.key !== 'Enter' || event.isComposing || !form) return;
    event.preventDefault();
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

  get #input(): HTMLInputElement | undefined {
    return this.shadowRoot?.querySelector('input') ?? undefined;
  }
}
