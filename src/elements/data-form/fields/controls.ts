import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { CHUNK_SIZE, inChunks } from '../../../protocol/form/chunks.js';
import { checkboxValuesOf, choicesOf, controlKindOf } from '../field-input.js';
import { displayValueOf, type FieldView } from './field-view.js';

/**
 * The fields that password managers look for. Only their controls belong to the `<form>`, since a
 * control shadows the form's property of the same name, and the sender chooses the names.
 */
const AUTOCOMPLETE_BY_NAME = new Map([
  ['username', 'username'],
  ['email', 'email'],
  ['password', 'new-password'],
]);

export const describedBy = (id: string) => `${id}-hint ${id}-problem`;

export function renderCheckbox({ field, index, id, input, isLocked }: FieldView) {
  return html`<input
    type="checkbox"
    name=${field.var}
    value="1"
    data-field=${index}
    aria-describedby=${describedBy(id)}
    ?checked=${!!input.text}
    ?disabled=${isLocked}
  />`;
}

export function renderCheckboxes({ field, index, input, isLocked, t }: FieldView) {
  const checkedValues = new Set(input.checkedValues);
  const boxes = checkboxValuesOf(field).map((value) => {
    const text = displayValueOf(field, value, t);
    return html`<label class="choice">
      <input
        type="checkbox"
        name=${field.var}
        value=${value}
        data-field=${index}
        data-list-item
        ?checked=${checkedValues.has(value)}
        ?disabled=${isLocked}
      /><bdi>${text.trim() ? text : `“${text}”`}</bdi>
    </label>`;
  });
  if (boxes.length <= CHUNK_SIZE) return boxes;
  return inChunks(boxes).map((chunk) => html`<div class="field chunk">${chunk}</div>`);
}

/** Renders the textarea in which the user adds values to an open list (XEP-0122). */
export function renderOtherValues({ field, index, input, isLocked, t }: FieldView) {
  if (!field.isOpen || isLocked) return nothing;
  return html`<label class="field">
    <span class="hint">${t('form.others')}</span>
    <textarea
      part="input"
      class="input"
      name=${field.var}
      data-field=${index}
      .defaultValue=${input.text}
    ></textarea>
  </label>`;
}

/** Builds the options by hand, since Lit takes twice the time and memory for thousands of them. */
function renderOptions({ field, input }: FieldView, values: string[]) {
  return guard([field, input.text], () => {
    const options = new DocumentFragment();
    for (const value of values) {
      const isChosen = value === input.text;
      options.append(new Option(field.options.get(value) ?? value, value, isChosen, isChosen));
    }
    return options;
  });
}

function renderSelect(view: FieldView) {
  const { field, index, id, input, problem, isLocked } = view;
  const choices = choicesOf(field);
  const needsBlank = !choices.includes('') && !(field.required && input.text);
  return html`<select
    part="input"
    class="input"
    id=${id}
    name=${field.var}
    data-field=${index}
    aria-describedby=${describedBy(id)}
    aria-invalid=${!!problem}
    ?required=${field.required}
    ?disabled=${isLocked}
  >
    ${renderOptions(view, needsBlank ? ['', ...choices] : choices)}
  </select>`;
}

function renderTextarea({ field, index, id, input, problem, isLocked }: FieldView) {
  // The textarea has a row for each line, from three to eight.
  const rows = Math.max(3, input.text.split('\n', 8).length);
  return html`<textarea
    part="input"
    class="input"
    rows=${rows}
    id=${id}
    name=${field.var}
    data-field=${index}
    aria-describedby=${describedBy(id)}
    aria-invalid=${!!problem}
    ?required=${field.required}
    ?readonly=${isLocked}
    .defaultValue=${input.text}
  ></textarea>`;
}

function renderInput(view: FieldView) {
  const { field, index, id, input, problem, isLocked } = view;
  const { var: name, type, required } = field;
  const choices = [...field.options.keys()];
  const isName = type === 'jid-single' || name === 'username';
  const datalist =
    choices.length > 0 &&
    html`<datalist id="${id}-list">${renderOptions(view, choices)}</datalist>`;
  const autocomplete = AUTOCOMPLETE_BY_NAME.get(name);
  return html`<input
      part="input"
      class="input"
      dir="auto"
      id=${id}
      name=${name}
      data-field=${index}
      type=${type === 'text-private' ? 'password' : 'text'}
      value=${input.text}
      list=${datalist ? `${id}-list` : nothing}
      autocomplete=${autocomplete ?? 'off'}
      form=${autocomplete ? 'form' : nothing}
      autocapitalize=${isName ? 'off' : nothing}
      aria-describedby=${describedBy(id)}
      aria-invalid=${!!problem}
      ?required=${required}
      ?readonly=${isLocked}
    />${datalist || nothing}`;
}

/** Renders the select, input or textarea of a field. */
export function renderControl(view: FieldView) {
  const control = controlKindOf(view.field);
  if (control === 'select') return renderSelect(view);
  return control === 'input' ? renderInput(view) : renderTextarea(view);
}
