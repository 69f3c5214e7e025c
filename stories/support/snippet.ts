import type { StoryContext } from '@storybook/web-components-vite';
import { elide } from './pretty-xml.js';

/** Removes the indentation that a template has in its source file, as seen on its last line. */
function dedent(markup: string) {
  const indent = /\n( *).*$/.exec(markup)?.[1]?.length ?? 0;
  return markup.replace(new RegExp(`\n {0,${indent}}`, 'g'), '\n');
}

/** Returns a story's code for "Show code". The stanza is a property, so it needs a script. */
export function storySource(rendered: string, { component, args }: StoryContext) {
  const markup = dedent(rendered.trim());
  if (typeof args.stanza !== 'string') return markup;
  const line = `document.querySelector('${component}').stanza = \`${elide(args.stanza)}\`;`;
  return `${markup}\n\n<script>\n${line}\n</script>`;
}
