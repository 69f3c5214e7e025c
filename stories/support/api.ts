// We read the manifest ourselves, since Storybook leaves out custom states, and confuses a part
// with a property of the same name.
import manifest from '../../custom-elements.json';

/** An attribute, a member, an event, a slot, a part, a state or a custom property. */
interface Item {
  name: string;
  description?: string;
  type?: { text: string };
  default?: string;
  kind?: string;
  attribute?: string;
  parameters?: { name: string }[];
}

interface Tag {
  tagName: string;
  description: string;
  attributes: (Item & { fieldName: string })[];
  members: Item[];
  events: Item[];
  slots?: Item[];
  cssParts?: Item[];
  cssStates?: Item[];
  cssProperties?: Item[];
}

const tags = manifest.modules.flatMap<Tag>(({ declarations }) => declarations);
const find = (tagName?: string) => tags.find((tag) => tag.tagName === tagName);

export const descriptionOf = (tagName: string) => find(tagName)?.description;

export const eventsOf = (tagName?: string) => find(tagName)?.events.map(({ name }) => name) ?? [];

const typeOf = ({ type }: Item) => type?.text.replace(' | undefined', '');

function row(category: string, item: Item, name = item.name) {
  const table = {
    category,
    type: { summary: typeOf(item) ?? null },
    defaultValue: item.default && { summary: item.default },
  };
  return { name, description: item.description, table };
}

function nameOf({ kind, name, parameters = [] }: Item) {
  if (kind !== 'method') return name || '(default)';
  return `${name}(${parameters.map((parameter) => parameter.name).join(', ')})`;
}

/**
 * The rows of a tag's API table. An attribute is under the name of its property, and gets a control
 * only in a story that has it among its args.
 */
export function argTypesOf(tagName: string) {
  const tag = find(tagName);
  if (!tag) return {};
  const sections = {
    properties: tag.members.filter(({ kind, attribute }) => kind === 'field' && !attribute),
    methods: tag.members.filter(({ kind }) => kind === 'method'),
    events: tag.events,
    slots: tag.slots,
    parts: tag.cssParts,
    states: tag.cssStates,
    'custom properties': tag.cssProperties,
  };
  return Object.fromEntries([
    ...tag.attributes.map((item) => [item.fieldName, row('attributes', item)]),
    ...Object.entries(sections).flatMap(([category, items = []]) =>
      items.map((item) => [`${category} ${item.name}`, row(category, item, nameOf(item))]),
    ),
  ]);
}
