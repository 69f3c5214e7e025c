import { html, nothing } from 'lit';
import type { DataForm, Field, Row } from '../../../protocol/form/data-form.js';
import { linkedText } from '../../core/links.js';
import type { Translate } from '../../core/localize.js';
import type { Key } from '../strings.js';
import type { FieldView } from './field-view.js';
import { renderField, renderMedia } from './fields.js';
import { labelOf, wordingOf } from './wording.js';

function renderValues(field: Field, values: string[], t: Translate<Key>) {
  return linkedText(values.map((value) => wordingOf(field, value, t)).join('\n'));
}

/** A field of a form that is there to be read. */
export function renderResult(view: FieldView) {
  const { field, t } = view;
  if (field.type === 'hidden' || field.type === 'fixed') return renderField(view);
  return html`<dl part="field">
    <dt part="label" class="hint" dir="auto">${labelOf(field, t)}</dt>
    <dd dir="auto"><span class="fixed">${renderValues(field, field.values, t)}</span>${renderMedia(view)}</dd>
  </dl>`;
}

export function renderTable(form: DataForm, t: Translate<Key>) {
  const columns = form.columns.filter(({ type }) => type !== 'hidden');
  if (!columns.length) return nothing;
  const cell = (row: Row, column: Field) =>
    html`<td class="fixed" dir="auto">${renderValues(column, row.get(column.var) ?? [], t)}</td>`;
  // It scrolls where it is wider than the page, so a keyboard must reach it.
  return html`<div class="scroller" tabindex="0">
    <table part="table">
      <thead><tr>${columns.map((column) => html`<th scope="col" dir="auto">${labelOf(column, t)}</th>`)}</tr></thead>
      <tbody>${form.rows.map((row) => html`<tr>${columns.map((column) => cell(row, column))}</tr>`)}</tbody>
    </table>
  </div>`;
}
