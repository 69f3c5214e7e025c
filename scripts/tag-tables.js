// Fills the tables of docs/tags.md from the manifest, between `<!-- tables: … -->` and `<!-- end -->`.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { readTags, typeOf } from './read-manifest.js';

const FILE = 'docs/tags.md';

/** What the page says once, above the tags. */
const SHARED = ['stanza', 'source', 'loading', 'state', 'error'];
const SHARED_EVENTS = ['xmpp-load', 'xmpp-error'];

const tags = readTags();

const code = (text) => `\`${text}\``;
const cell = (text = '') => text.replace(/\s+/g, ' ').replaceAll('|', '\\|');
const count = (list, { name, description }) =>
  tags.filter((tag) =>
    tag[list]?.some((item) => item.name === name && item.description === description),
  ).length;

function table(head, rows) {
  const lines = [head, head.map(() => '-'), ...rows].map((row) => `|${row.map(cell).join('|')}|`);
  return rows.length ? lines.join('\n') : '';
}

const isTheme = (property) => count('cssProperties', property) > 1;
const styleRow = ({ name, description, default: value }) => [
  code(name),
  value ? `${description} ${code(value)} by default.` : description,
];

function memberRow(member, { attributes = [] }) {
  const { name, kind, parameters = [], readonly, description } = member;
  if (kind === 'method') {
    return [
      code(`${name}(${parameters.map(({ name }) => name).join(', ')})`),
      'method',
      description,
    ];
  }
  const attribute = attributes.find(({ fieldName }) => fieldName === name)?.name;
  const names = [...new Set([attribute, attribute === name ? name : `.${name}`])].filter(Boolean);
  const type = code(typeOf(member)) + (readonly ? ', read-only' : '');
  return [names.map(code).join(', '), type, description];
}

function tablesOf(tag) {
  const { members = [], events = [], slots = [], cssParts = [] } = tag;
  const { cssProperties = [], cssStates = [] } = tag;
  const isOwnEvent = (event) => !SHARED_EVENTS.includes(event.name) || count('events', event) < 3;
  // A member with no description is the platform's own, such as `focus`.
  const own = members.filter(({ name, description }) => description && !SHARED.includes(name));
  const shared = SHARED.filter((name) => members.some((member) => member.name === name));
  const states = cssStates.map(({ name }) => code(name)).join(', ');
  return [
    table(
      ['Name', 'Type', 'Meaning'],
      own.map((member) => memberRow(member, tag)),
    ),
    `Shared: ${shared.map(code).join(', ')}.${states && ` States: ${states}.`}`,
    table(
      ['Event', 'When'],
      events.filter(isOwnEvent).map(({ name, description }) => [code(name), description]),
    ),
    table(
      ['Slot', 'Holds'],
      slots.map(({ name, description }) => [name ? code(name) : 'default', description]),
    ),
    table(
      ['Style', 'Of'],
      [
        ...cssParts.map(({ name, description }) => [code(`::part(${name})`), description]),
        ...cssProperties.filter((property) => !isTheme(property)).map(styleRow),
      ],
    ),
  ].join('\n\n');
}

const theme = tags.flatMap(({ cssProperties = [] }) => cssProperties).filter(isTheme);
const sections = new Map([
  ['theme', table(['Property', 'Of'], [...new Map(theme.map(styleRow))])],
  ...tags.map((tag) => [tag.tagName, tablesOf(tag)]),
]);

let page = readFileSync(FILE, 'utf8');
for (const [name, tables] of sections) {
  const place = new RegExp(`(?<=<!-- tables: ${name} -->).*?(?=<!-- end -->)`, 's');
  if (!place.test(page)) throw new Error(`${FILE} has no place for the tables of ${name}.`);
  page = page.replace(place, () => `\n\n${tables}\n\n`);
}
writeFileSync(FILE, await format(page, { ...(await resolveConfig(FILE)), filepath: FILE }));
