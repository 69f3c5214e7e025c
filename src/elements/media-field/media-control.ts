import { property } from 'lit/decorators.js';
import { SourceElement } from '../core/source-element.js';
import { oneLine } from '../core/strings.js';

/** Servers read `_method` as a command, and `to[]` or `user[admin]` as a part of another field. */
const SPECIAL_NAME = /^_|\[/;

/** Whether a name that the sender chose can be submitted without overriding the host's fields. */
function isSafeName(name: string, control: Element, form: HTMLFormElement | null): boolean {
  if (SPECIAL_NAME.test(name)) return false;
  if (!form) return true;
  // We avoid `form.elements`, which a control named "elements" would shadow.
  const all = Reflect.get(HTMLFormElement.prototype, 'elements', form);
  return ![...all].some((other) => other !== control && other.getAttribute('name') === name);
}

/** The base class that makes a media tag with an `<input>` act as a native `<form>` control. */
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
  /** The input and its text when we last looked, to notice text that was set with no event. */
  #lastInput?: { input: HTMLInputElement; text: string };
  #customError = '';
  #formObserver?: MutationObserver;

  protected abstract get control(): {
    /** The name that the host gave the control. */
    name: string | undefined;
    /** The name that the sender gave the field. */
    senderName: string | undefined;
    isRequired: boolean;
    defaultValue: string;
    /** The field's values after the first, which are submitted unchanged. */
    extraValues: string[];
    /** The validation message for a missing required answer. */
    missingMessage: string;
  };

  /** The answer. A new stanza clears it. */
  @property()
  set value(value: string | null | undefined) {
    this.#setValue(String(value ?? ''));
  }
  get value(): string {
    if (this.#lastInput && this.#lastInput.input.value !== this.#lastInput.text)
      this.#readInput(this.#lastInput.input);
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
    // `delegatesFocus` alone would focus a player or the consent button, which come first.
    if (this.#input) this.#input.focus(options);
    else super.focus(options);
  }

  /** @internal */
  formAssociatedCallback(form: HTMLFormElement | null) {
    this.#formObserver?.disconnect();
    if (!form) return;
    // A control that is added to the form later may have the same name.
    this.#formObserver ??= new MutationObserver(() => this.sync());
    this.#formObserver.observe(form, { subtree: true, childList: true, attributeFilter: ['name'] });
  }

  /** @internal */
  formResetCallback() {
    this.#setValue(undefined);
  }

  /** @internal */
  formDisabledCallback() {
    // A disabled `<fieldset>` changes no property of ours, and this may run during an update.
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
    const { isRequired, extraValues, missingMessage } = this.control;
    const name = this.#submittedName;
    const { value, internals } = this;
    const input = this.#input;
    // Writing the same text would still end an IME composition.
    if (input && input.value !== oneLine(value)) input.value = oneLine(value);
    this.#lastInput = input && { input, text: input.value };
    const values = [value, ...extraValues];
    const data = new FormData();
    if (name && input) for (const each of values) data.append(name, each);
    internals.setFormValue(data, value);
    const valueMissing = isRequired && !!input && !values.some(Boolean);
    const flags = { valueMissing, customError: !!this.#customError };
    internals.setValidity(flags, this.#customError || missingMessage, input);
  }

  protected handleInput() {
    this.#readInput(this.#input!);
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
    // We avoid `form.elements`, which a control named "elements" would shadow.
    const controls = (this.getRootNode() as ParentNode).querySelectorAll<HTMLInputElement>(
      'button, input',
    );
    const button = [...controls].find(
      (control) => control.form === form && /submit|image/.test(control.type),
    );
    if (button) button.click();
    else form.requestSubmit();
  }

  #setValue(value: string | undefined) {
    this.#value = value;
    this.#lastInput = undefined;
    this.sync();
  }

  /** An `<input>` cannot hold line breaks, so an unchanged text yields the exact default value. */
  #readInput(input: HTMLInputElement) {
    const text = input.value;
    this.#lastInput = { input, text };
    const { defaultValue } = this.control;
    this.#value = text === oneLine(defaultValue) ? defaultValue : text;
  }

  get #submittedName(): string | undefined {
    const { name, senderName } = this.control;
    return name || (senderName && isSafeName(senderName, this, this.form) ? senderName : undefined);
  }

  get #input(): HTMLInputElement | undefined {
    return this.shadowRoot?.querySelector('input') ?? undefined;
  }
}
