// Writes a story's code for "Show code", as a piece of a page that has loaded the package.
import type { StoryContext } from '@storybook/web-components-vite';
import { render } from 'lit';
import stageCss from './stage.css?raw';

/** A story's `sample` parameter. */
export interface SampleOptions {
  needsConnection?: boolean;
  /** What else the story needs, as a sentence. */
  note?: string;
  /** The code of its policy. */
  policy?: string;
  /** Code for what its template sets other than attributes and `stanza`. */
  script?: string;
}

const MAX_LINE_LENGTH = 100;
const CONNECTION_NOTE = 'This needs a connection. Give the tags your own with provideSource().';

const indent = (text: string) => text.replace(/^(?=.)/gm, '  ');
const escapeText = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function attribute(name: string, value: string) {
  const escaped = value.replaceAll('&', '&amp;');
  if (!value.includes('"')) return value ? `${name}="${escaped}"` : name;
  return `${name}='${escaped.replaceAll("'", '&#39;')}'`;
}

/** Indents only the lines that start with a tag, since the others are a message's own text. */
function stanzaChild(stanza: string, margin: string) {
  const lines = stanza
    .trim()
    .split('\n')
    .filter((line) => !/^ +$/.test(line));
  const indented = lines.map((line) => (/^\s*</.test(line) ? `${margin}  ${line}` : line));
  return `${margin}<script type="application/xml">\n${indented.join('\n')}\n${margin}</script>`;
}

function markupOf(node: Node, margin = ''): string {
  if (node instanceof Text)
    return node.data.trim() && margin + escapeText(node.data.trim().replace(/\s+/g, ' '));
  if (!(node instanceof Element)) return '';
  const { localName } = node;
  if (localName === 'script') return stanzaChild(node.textContent.replace(/^ {8}/gm, ''), margin);

  const attributes = [...node.attributes].map(({ name, value }) => attribute(name, value));
  const children = [...node.childNodes]
    .map((child) => markupOf(child, `${margin}  `))
    .filter(Boolean);
  const stanza = (node as { stanza?: object | string }).stanza?.toString();
  // A `</script>` in the stanza would end the child.
  if (stanza?.includes('</script')) attributes.push(attribute('stanza', stanza));
  else if (stanza) children.unshift(stanzaChild(stanza, `${margin}  `));

  const start = `${margin}<${[localName, ...attributes].join(' ')}>`;
  if (localName === 'input') return start;
  const oneLine = `${start}${children.join('').trim()}</${localName}>`;
  const fits =
    !children.length || (!node.firstElementChild && !stanza && oneLine.length <= MAX_LINE_LENGTH);
  return fits ? oneLine : `${start}\n${children.join('\n')}\n${margin}</${localName}>`;
}

/** The rules of Storybook's page that the markup uses, with their variables filled in. */
function stylesFor(root: Element): string {
  const valueOf = (name: string) => new RegExp(`${name}: (.+);`).exec(stageCss)?.[1];
  const rules = stageCss.match(/^\.(?!docs|sb)[^{}]+\{[^}]+\}/gm) ?? [];
  const matches = (selector: string) =>
    selector.startsWith('.') && root.querySelector(selector.split(':')[0]!);
  const isUsed = (rule: string) => rule.split(' {')[0]!.split(',\n').some(matches);
  return rules
    .filter(isUsed)
    .join('\n')
    .replace(/var\((--\w+)\)/g, (whole, name: string) => valueOf(name) ?? whole);
}

const sourceScript = (policy: string) => `import { provideSource, XmppSource } from 'xmpp-elements';

const policy = ${policy};
provideSource(document.body, new XmppSource(undefined, { policy }));`;

export function sampleOf(code: string, context: StoryContext): string {
  // The docs page calls this once more, with the result and without the story.
  if (!context.canvasElement) return code;
  const { needsConnection, note, policy, script } = (context.parameters.sample ??
    {}) as SampleOptions;
  const root = document.createElement('div');
  render(context.originalStoryFn(context.args, context), root);
  const notes = [needsConnection && CONNECTION_NOTE, note].filter(Boolean);
  const css = stylesFor(root);
  const js = [policy && !needsConnection && sourceScript(policy), script]
    .filter(Boolean)
    .join('\n\n');
  return [
    notes.map((each) => `<!-- ${each} -->`).join('\n'),
    [...root.childNodes]
      .map((node) => markupOf(node))
      .filter(Boolean)
      .join('\n'),
    js && `<script type="module">\n${indent(js)}\n</script>`,
    css && `<style>\n${indent(css)}\n</style>`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
