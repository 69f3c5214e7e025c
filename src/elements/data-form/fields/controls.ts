import { html, nothing } from 'lit';
import { boxesOf, choicesOf, controlOf } from '../entries.js';
import type { FieldView } from './field-view.js';
import { wordingOf } from './wording.js';

export const describers = (id: string) => `${id}-hint ${id}-problem`;

export function renderCheckbox({ field, index, id, entry, isLocked }: FieldView) {
  return html`<input type="checkbox" name=${field.var} value="1" data-field=${index}
    aria-describedby=${describers(id)} ?checked=${!!entry.text} ?disabled=${isLocked} />`;
}

export function renderBoxes({ field, index, entry, isLocked, t }: FieldView) {
  const ticks = new Set(entry.ticks);
  return boxesOf(field).map((value) => {
    const wording = wordingOf(field, value, t);
    return html`<label class="choice">
      <input type="checkbox" name=${field.var} value=${value} data-field=${index} data-box
        ?checked=${ticks.has(value)} ?disabled=${isLocked}
      /><bdi>${wording.trim() ? wording : `“${wording}”`}</bdi>
    </label>`;
  });
}

/** Where the user adds to an open list. */
export function renderOthers({ field, index, entry, isLocked, t }: FieldView) {
  if (!field.isOpen || isLocked) return nothing;
  return html`<label class="field"><span class="hint">${t('form.others')}</span>
    <textarea part="input" class="input" dir="auto" name=${field.var} data-field=${index} .defaultValue=${entry.text}></textarea>
  </label>`;
}

function renderOptions({ field, entry }: FieldView, values: string[]) {
  return values.map(
    (value) =>
      html`<option value=${value} ?selected=${value === entry.text}>${field.options.get(value) ?? value}</option>`,
  );
}

function renderSelect(view: FieldView) {
  const { field, index, id, entry, problem, isLocked } = view;
  const choices = choicesOf(field);
  const needsBlank = !choices.includes('') && !(field.required && entry.text);
  return html`<select part="input" class="input" id=${id} name=${field.var} data-field=${index}
    aria-describedby=${describers(id)} aria-invalid=${!!problem} ?required=${field.required} ?disabled=${isLocked}>
    ${renderOptions(view, needsBlank ? ['', ...choices] : choices)}
  </select>`;
}

function renderTextarea({ field, index, id, entry, problem, isLocked }: FieldView) {
  // As many as it takes to see the values, within reason.
  const rows = Math.max(3, entry.text.split('\n', 8).length);
  return html`<textarea part="input" class="input" dir="auto" rows=${rows} id=${id} name=${field.var} data-field=${index}
    aria-describedby=${describers(id)} aria-invalid=${!!problem} ?required=${field.required} ?readonly=${isLocked}
    .defaultValue=${entry.text}></textarea>`;
}

function renderInput(view: FieldView) {
  const { field, index, id, entry, problem, isLocked } = view;
  const { var: name, type, required } = field;
  const choices = renderOptions(view, [...field.options.keys()]);
  const isName = type === 'jid-single' || name === 'username';
  const autocomplete = /^(username|email)$/.test(name) ? name : 'off';
  return html`<input part="input" class="input" dir="auto" id=${id} name=${name} data-field=${index}
      type=${type === 'text-private' ? 'password' : 'text'} value=${entry.text}
      list=${choices.length ? `${id}-list` : nothing} autocomplete=${name === 'password' ? 'new-password' : autocomplete}
      autocapitalize=${isName ? 'off' : nothing} aria-describedby=${describers(id)} aria-invalid=${!!problem}
      ?required=${required} ?readonly=${isLocked}
    />${choices.length ? html`<datalist id="${id}-list">${choices}</datalist>` : nothing}`;
}

/** The control of a field that has a label above it. */
export function renderControl(view: FieldView) {
  const control = controlOf(view.field);
  if (control === 'select') return renderSelect(view);
  return control === 'input' ? renderInput(view) : renderTextarea(view);
}
