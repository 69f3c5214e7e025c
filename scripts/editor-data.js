import { typeOf } from './read-manifest.js';

/** The words that an attribute takes, if its type lists them. */
const wordsOf = (attribute) => typeOf(attribute)?.match(/(?<=')[\w-]+(?=')/g);
const isFlag = (attribute) => typeOf(attribute) === 'boolean';
const brief = ({ name, description }) => ({ name, description });

/** For VS Code's `html.customData` setting. */
export const htmlCustomData = (tags) => ({
  version: 1.1,
  tags: tags.map(({ tagName, description, attributes = [] }) => ({
    name: tagName,
    description,
    attributes: attributes.map((attribute) => ({
      ...brief(attribute),
      valueSet: isFlag(attribute) ? 'v' : undefined,
      values: wordsOf(attribute)?.map((name) => ({ name })),
    })),
  })),
});

/** For JetBrains IDEs, which find it through `web-types` in package.json. */
export const webTypes = (tags, { name, version }) => ({
  name,
  version,
  'js-types-syntax': 'typescript',
  'description-markup': 'markdown',
  contributions: { html: { elements: tags.map(webTypesElement) } },
});

function webTypesElement(tag) {
  const { attributes = [], members = [], events = [], slots = [] } = tag;
  const { cssProperties = [], cssParts = [] } = tag;
  return {
    name: tag.tagName,
    description: tag.description,
    attributes: attributes.map((attribute) => ({
      ...brief(attribute),
      value: isFlag(attribute)
        ? { kind: 'no-value' }
        : { type: wordsOf(attribute) ? typeOf(attribute) : 'string' },
    })),
    slots: slots.map(brief),
    js: {
      properties: members
        .filter(({ kind }) => kind === 'field')
        .map((field) => ({ ...brief(field), type: typeOf(field), 'read-only': field.readonly })),
      events: events.map(brief),
    },
    css: { properties: cssProperties.map(brief), parts: cssParts.map(brief) },
  };
}
