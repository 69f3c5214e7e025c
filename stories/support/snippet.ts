import type { StoryContext } from '@storybook/web-components-vite';
import { elide } from './pretty-xml.js';

/** A story's markup for the docs page, with the stanza, which as a property is not in it. */
export function withStanza(markup: string, { component, args }: StoryContext) {
  if (typeof args.stanza !== 'string') return markup;
  const line = `document.querySelector('${component}').stanza = \`${elide(args.stanza)}\`;`;
  return `${markup}\n\n<script>\n${line}\n</script>`;
}
