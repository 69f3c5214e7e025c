import { attr, children, type Element } from '../../xml/element.js';
import type { FormBudget } from './budget.js';
import { type Field, readField, valuesOf } from './field.js';

/** Values by `var`. */
export type Row = Map<string, string[]>;

/** The `<reported>` fields and the `<item>`s of a result form. */
export interface Table {
  columns: Field[];
  rows: Row[];
}

const nameOf = (field: Element) => attr(field, 'var') ?? '';

/** A table finds its cells by `var`, so there is one column for each. */
function distinct(fields: Element[]): Element[] {
  const seen = new Set(['']);
  return fields.filter((field) => !seen.has(nameOf(field)) && seen.add(nameOf(field)));
}

function readRow(cells: Element[]): Row {
  const row: Row = new Map();
  for (const cell of cells) {
    const values = row.get(nameOf(cell)) ?? [];
    row.set(nameOf(cell), values);
    for (const value of valuesOf(cell)) values.push(value);
  }
  return row;
}

export function readTable(form: Element, budget: FormBudget): Table {
  const fieldsOf = (parent: Element) => children(parent, 'field');
  const reported = children(form, 'reported').flatMap(fieldsOf);
  const items = children(form, 'item').map(fieldsOf);
  const headers = distinct(reported.length ? reported : items.flat());
  budget.spend('columns', headers.length);
  // An empty cell takes no bytes, so a small stanza could ask for millions. Each row counts as one
  // more cell.
  budget.spend('cells', (headers.length + 1) * items.length);

  const columns = headers.map(readField);
  const rows = items.map(readRow);
  for (const column of columns) budget.spendOnText(column.label ?? column.desc ?? column.var);
  budget.spendOnList(rows, (row) => {
    for (const column of columns) {
      // Laying a cell out takes twice as long again as creating it.
      budget.spend('cells', 2);
      budget.spendOnValues(column, row.get(column.var) ?? []);
    }
  });
  return { columns, rows };
}
