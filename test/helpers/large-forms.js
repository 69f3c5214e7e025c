// The forms that cost most for their size. It imports nothing, so that Node can load it too.

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const form = (content, type = 'form') => `<x xmlns='jabber:x:data' type='${type}'>${content}</x>`;
const field = (name, type, content = '') =>
  `<field var='${name}'${type && ` type='${type}'`}>${content}</field>`;
const value = (text) => `<value>${text}</value>`;
const options = (count) => times(count, (n) => `<option>${value(`user${n}`)}</option>`);
const media = (content) => `<media xmlns='urn:xmpp:media-element'>${content}</media>`;
const uri = (n) => `<uri type='image/png'>https://example.org/${n}.png</uri>`;
const pattern = (text) =>
  `<validate xmlns='http://jabber.org/protocol/xdata-validate'><regex>${text}</regex></validate>`;

function table(rows, columns) {
  const cells = (row) => times(columns, (n) => field(`c${n}`, '', value(`${row} ${n}`)));
  const reported = `<reported>${times(columns, (n) => field(`c${n}`, ''))}</reported>`;
  return form(reported + times(rows, (row) => `<item>${cells(row)}</item>`), 'result');
}

/** By dimension, the stanza that has `n` of it. */
export const largeForms = {
  fields: (n) => form(times(n, (index) => field(`f${index}`, '', '<required/>'))),
  options: (n) => form(field('a', 'list-single', options(n))),
  checkboxes: (n) => form(field('a', 'list-multi', options(n))),
  values: (n) =>
    form(
      field(
        'a',
        'jid-multi',
        times(n, (index) => value(`u${index}@example.org`)),
      ),
    ),
  instructions: (n) => form(times(n, (index) => `<instructions>Step ${index}</instructions>`)),
  links: (n) =>
    form(times(n / 10, () => `<instructions>${'https://a.example '.repeat(10)}</instructions>`)),
  rows: (n) => table(n, 5),
  columns: (n) => table(20, n),
  mediaFields: (n) => form(times(n, (index) => field(`f${index}`, '', media(uri(index))))),
  uris: (n) => form(field('a', '', media(times(n, uri)))),
  /** Only what the user changed is matched, so type into each field before submitting. */
  patterns: (n) =>
    form(times(n, (index) => field(`f${index}`, '', pattern(`(){9999999}${index}`)))),
};

/** For each dimension, an `n` of which ten times is still accepted. */
export const ONE_TIMES = {
  fields: 45,
  options: 500,
  checkboxes: 300,
  values: 300,
  instructions: 100,
  links: 500,
  rows: 300,
  columns: 10,
  mediaFields: 5,
  uris: 50,
  patterns: 45,
};
