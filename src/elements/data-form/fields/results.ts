import { html, nothing, render } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { DataForm } from '../../../protocol/form/data-form.js';
import type { Field } from '../../../protocol/form/field.js';
import { inRuns, RUN } from '../../../protocol/form/runs.js';
import type { Row } from '../../../protocol/form/table.js';
import type { Translate } from '../../core/localize.js';
import type { Key } from '../strings.js';
import type { FieldView } from './field-view.js';
import { renderField, renderMedia } from './fields.js';
import type { Linker } from './linker.js';
import { labelOf, wordingOf } from './wording.js';

const textOf = (field: Field, values: string[], t: Translate<Key>) =>
  values.map((value) => wordingOf(field, value, t)).join('\n');

/** A field of a form that is there to be read. */
export function renderResult(view: FieldView) {
  const { field, t, linked } = view;
  if (field.type === 'hidden' || field.type === 'fixed') return renderField(view);
  return html`<dl part="field">
    <dt part="label" class="hint" dir="auto">${labelOf(field, t)}</dt>
    <dd>
      <div class="fixed">${linked(textOf(field, field.values, t))}</div>
      ${renderMedia(view)}
    </dd>
  </dl>`;
}

export function renderTable(form: DataForm, t: Translate<Key>, linked: Linker) {
  const columns = form.columns.filter(({ type }) => type !== 'hidden');
  if (!columns.length) return nothing;
  // Without templates, which take twice the time and memory for thousands of rows.
  function body(rows: Row[]) {
    const section = document.createElement('tbody');
    for (const row of rows) {
      const line = section.insertRow();
      for (const column of columns) {
        const cell = line.appendChild(document.createElement('td'));
        const content = linked(textOf(column, row.get(column.var) ?? [], t));
        if (typeof content === 'string') cell.textContent = content;
        else render(content, cell);
      }
    }
    return section;
  }
  // It scrolls where it is wider than the page, so a keyboard must reach it.
  return html`<div class="scroller" tabindex="0">
    <table
      part="table"
      class=${form.rows.length > RUN ? 'long' : nothing}
      .style=${`--_columns: ${columns.length}`}
    >
      <thead>
        <tr>
          ${columns.map((column) => html`<th scope="col" dir="auto">${labelOf(column, t)}</th>`)}
        </tr>
      </thead>
      ${guard([form, t('form.yes'), t('form.no')], () => inRuns(form.rows).map(body))}
    </table>
  </div>`;
}
