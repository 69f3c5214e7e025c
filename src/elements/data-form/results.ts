import { html, nothing } from 'lit';
import { type Answers, type DataForm, type Field, isTrue } from '../../protocol/data-form.js';
import { linkedText } from '../common/links.js';
import type { Translate } from '../common/localize.js';
import { type FieldView, labelOf, renderField, renderMedia } from './fields.js';
import type { Key } from './strings.js';

function renderValues({ type, options }: Field, values: string[], t: Translate<Key>) {
  const wording = (value: string) => {
    if (type === 'boolean') return t(isTrue(value) ? 'form.yes' : 'form.no');
    if (type === 'text-private') return '••••••';
    return options.get(value) ?? value;
  };
  return linkedText(values.map(wording).join('\n'));
}

/** A field of a form that is there to be read. */
export function renderResult(view: FieldView) {
  const { field, values, t } = view;
  if (field.type === 'hidden' || field.type === 'fixed') return renderField(view);
  return html`<dl part="field">
    <dt part="label" class="hint" dir="auto">${labelOf(field, t)}</dt>
    <dd dir="auto"><span class="fixed">${renderValues(field, values, t)}</span>${renderMedia(view)}</dd>
  </dl>`;
}

export function renderTable(form: DataForm, t: Translate<Key>) {
  const columns = form.columns.filter(({ type }) => type !== 'hidden');
  if (!columns.length) return nothing;
  const cell = (row: Answers, column: Field) =>
    html`<td class="fixed" dir="auto">${renderValues(column, row.get(column.var) ?? [], t)}</td>`;
  // It scrolls where it is wider than the page, so a keyboard must reach it.
  return html`<div class="scroller" tabindex="0">
    <table part="table">
      <thead><tr>${columns.map((column) => html`<th scope="col" dir="auto">${labelOf(column, t)}</th>`)}</tr></thead>
      <tbody>${form.rows.map((row) => html`<tr>${columns.map((column) => cell(row, column))}</tr>`)}</tbody>
    </table>
  </div>`;
}
