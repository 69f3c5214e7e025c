import { html, nothing, render } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { CHUNK_SIZE, inChunks } from '../../../protocol/form/chunks.js';
import type { DataForm } from '../../../protocol/form/data-form.js';
import type { Field } from '../../../protocol/form/field.js';
import type { Row } from '../../../protocol/form/table.js';
import type { Translate } from '../../core/localize.js';
import type { Key } from '../strings.js';
import { displayValueOf, type FieldView, labelOf, type Linkify } from './field-view.js';
import { renderField, renderMedia } from './fields.js';

const textOf = (field: Field, values: string[], t: Translate<Key>) =>
  values.map((value) => displayValueOf(field, value, t)).join('\n');

/** Renders a field of a read-only form, such as a result. */
export function renderResult(view: FieldView) {
  const { field, t, linkify } = view;
  if (field.type === 'hidden' || field.type === 'fixed') return renderField(view);
  return html`<dl part="field">
    <dt part="label" class="hint" dir="auto">${labelOf(field, t)}</dt>
    <dd>
      <div class="fixed">${linkify(textOf(field, field.values, t))}</div>
      ${renderMedia(view)}
    </dd>
  </dl>`;
}

export function renderTable(form: DataForm, t: Translate<Key>, linkify: Linkify) {
  const columns = form.columns.filter(({ type }) => type !== 'hidden');
  if (!columns.length) return nothing;
  // The rows are built by hand, since Lit takes twice the time and memory for thousands of them.
  function buildTableBody(rows: Row[]) {
    const section = document.createElement('tbody');
    for (const row of rows) {
      const tableRow = section.insertRow();
      for (const column of columns) {
        const cell = tableRow.appendChild(document.createElement('td'));
        const content = linkify(textOf(column, row.get(column.var) ?? [], t));
        if (typeof content === 'string') cell.textContent = content;
        else render(content, cell);
      }
    }
    return section;
  }
  // A wide table scrolls, so it must be focusable for keyboard users.
  return html`<div class="scroller" tabindex="0">
    <table
      part="table"
      class=${form.rows.length > CHUNK_SIZE ? 'long' : nothing}
      .style=${`--_columns: ${columns.length}`}
    >
      <thead>
        <tr>
          ${columns.map((column) => html`<th scope="col" dir="auto">${labelOf(column, t)}</th>`)}
        </tr>
      </thead>
      ${guard([form, t('form.yes'), t('form.no')], () => inChunks(form.rows).map(buildTableBody))}
    </table>
  </div>`;
}
