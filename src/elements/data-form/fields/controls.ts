import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { inRuns, RUN } from '../../../protocol/form/runs.js';
import { boxesOf, choicesOf, controlOf } from '../entries.js';
import type { FieldView } from './field-view.js';
import { wordingOf } from './wording.js';

/**
 * What password managers look for, and its `autocomplete`. Only these controls belong to the
 * `<form>`, since a control hides the form's property of its name, whoever may read that.
 */
const CREDENTIALS = new Map([
  ['username', 'username'],
  ['email', 'email'],
  ['password', 'new-password'],
]);

export const describers = (id: string) => `${id}-hint ${id}-problem`;

export function renderCheckbox({ field, index, id, entry, isLocked }: FieldView) {
  return html`<input
    type="checkbox"
    name=${field.var}
    value="1"
    data-field=${index}
    aria-describedby=${describers(id)}
    ?checked=${!!entry.text}
    ?disabled=${isLocked}
  />`;
}

export function renderBoxes({ field, index, entry, isLocked, t }: FieldView) {
  const ticks = new Set(entry.ticks);
  const boxes = boxesOf(field).map((value) => {
    const wording = wordingOf(field, value, t);
    return html`<label class="choice">
      <input
        type="checkbox"
        name=${field.var}
        value=${value}
        data-field=${index}
        data-box
        ?checked=${ticks.has(value)}
        ?disabled=${isLocked}
      /><bdi>${wording.trim() ? wording : `“${wording}”`}</bdi>
    </label>`;
  });
  if (boxes.length <= RUN) return boxes;
  return inRuns(boxes).map((run) => html`<div class="field run">${run}</div>`);
}

/** Where the user adds to an open list. */
export function renderOthers({ field, index, entry, isLocked, t }: FieldView) {
  if (!field.isOpen || isLocked) return nothing;
  return html`<label class="field"
    ><span class="hint">${t('form.others')}</span>
    <textarea
      part="input"
      class="input"
      name=${field.var}
      data-field=${index}
      .defaultValue=${entry.text}
    ></textarea>
  </label>`;
}

/** Without templates, which take twice the time and memory for a list of thousands. */
function renderOptions({ field, entry }: FieldView, values: string[]) {
  return guard([field, entry.text], () => {
    const options = new DocumentFragment();
    for (const value of values) {
      const isChosen = value === entry.text;
      options.append(new Option(field.options.get(value) ?? value, value, isChosen, isChosen));
    }
    return options;
  });
}

function renderSelect(view: FieldView) {
  const { field, index, id, entry, problem, isLocked } = view;
  const choices = choicesOf(field);
  const needsBlank = !choices.includes('') && !(field.required && entry.text);
  return html`<select
    part="input"
    class="input"
    id=${id}
    name=${field.var}
    data-field=${index}
    aria-describedby=${describers(id)}
    aria-invalid=${!!problem}
    ?required=${field.required}
    ?disabled=${isLocked}
  >
    ${renderOptions(view, needsBlank ? ['', ...choices] : choices)}
  </select>`;
}

function renderTextarea({ field, index, id, entry, problem, isLocked }: FieldView) {
  // As many as it takes to see the values, within reason.
  const rows = Math.max(3, entry.text.split('\n', 8).length);
  return html`<textarea
    part="input"
    class="input"
    rows=${rows}
    id=${id}
    name=${field.var}
    data-field=${index}
    aria-describedby=${describers(id)}
    aria-invalid=${!!problem}
    ?required=${field.required}
    ?readonly=${isLocked}
    .defaultValue=${entry.text}
  ></textarea>`;
}

function renderInput(view: FieldView) {
  const { field, index, id, entry, problem, isLocked } = view;
  const { var: name, type, required } = field;
  const choices = [...field.options.keys()];
  const isName = type === 'jid-single' || name === 'username';
  const autocomplete = CREDENTIALS.get(name);
  return html`<input
      part="input"
      class="input"
      dir="auto"
      id=${id}
      name=${name}
      data-field=${index}
      type=${type === 'text-private' ? 'password' : 'text'}
      value=${entry.text}
      list=${choices.length ? `${id}-list` : nothing}
      autocomplete=${autocomplete ?? 'off'}
      form=${autocomplete ? 'form' : nothing}
      autocapitalize=${isName ? 'off' : nothing}
      aria-describedby=${describers(id)}
      aria-invalid=${!!problem}
      ?required=${required}
      ?readonly=${isLocked}
    />${choices.length ? html`<datalist id="${id}-list">${renderOptions(view, choices)}</datalist>` : nothing}`;
}

/** The control of a field that has a label above it. */
export function renderControl(view: FieldView) {
  const control = controlOf(view.field);
  if (control === 'select') return renderSelect(view);
  return control === 'input' ? renderInput(view) : renderTextarea(view);
}
