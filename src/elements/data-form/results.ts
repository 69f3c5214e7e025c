import { html, nothing } from 'lit';
import { type DataForm, type Field, isTrue } from '../../protocol/data-form.js';
import { linkedText } from '../shared/links.js';
import type { Translate } from '../shared/localize.js';
import { type FieldView, labelOf, renderField, renderMedia } from './fields.js';
import type { Key } from './strings.js';

function renderValues({ type, options }: Field, values: string[], t: Translate<Key>) {
  const wording = (value: string) => {
    if (type === 'boolean') return t(isTrue(value) ? 'form.yes' : 'form.no');
    if (type === 'text-private') return '••••••';
    return options.find((option) => option.value === value)?.label ?? value;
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

export function renderTable({ table }: DataForm, t: Translate<Key>) {
  if (!table) return nothing;
  const columns = table.columns.filter(({ type }) => type !== 'hidden');
  const cell = (row: Field[], column: Field) => {
    const values = row.find((field) => field.var === column.var)?.values ?? [];
    return html`<td class="fixed" dir="auto">${renderValues(column, values, t)}</td>`;
  };
  // It scrolls where it is wider than the page, so a keyboard must reach it.
  return html`<div class="scroller" tabindex="0">
    <table part="table">
      <thead><tr>${columns.map((column) => html`<th scope="col" dir="auto">${labelOf(column, t)}</th>`)}</tr></thead>
      <tbody>${table.rows.map((row) => html`<tr>${columns.map((column) => cell(row, column))}</tr>`)}</tbody>
    </table>
  </div>`;
}
