import type { Preview, StoryContext } from '@storybook/web-components-vite';
import { action } from 'storybook/actions';
import { setStrings } from 'xmpp-elements';
import { de } from 'xmpp-elements/locales/de';
import { argTypesOf, descriptionOf, eventsOf } from '../stories/support/api.js';
import { storySource } from '../stories/support/snippet.js';
import { provideWorld, whileShown } from '../stories/support/stage.js';
import '../stories/support/stage.css';

setStrings('de', de);

const toolbar = <Icon extends string>(
  description: string,
  icon: Icon,
  titles: Record<string, string>,
) => ({
  description,
  toolbar: {
    icon,
    dynamicTitle: true,
    items: Object.entries(titles).map(([value, title]) => ({ value, title })),
  },
});

function applyToolbar({ canvasElement, globals }: StoryContext) {
  canvasElement.dataset.theme = globals.theme;
  canvasElement.lang = globals.language;
  canvasElement.dir = globals.direction;
}

const log = (event: Event) => action(event.type)((event as CustomEvent<unknown>).detail);

const logEvents = whileShown(({ canvasElement, component }) => {
  const types = eventsOf(component);
  for (const type of types) canvasElement.addEventListener(type, log);
  return () => types.forEach((type) => canvasElement.removeEventListener(type, log));
});

export default {
  globalTypes: {
    theme: toolbar('Colour scheme', 'contrast', { light: 'Light', dark: 'Dark' }),
    language: toolbar('Language of the tags', 'globe', { en: 'English', de: 'Deutsch' }),
    direction: toolbar('Direction', 'transfer', { ltr: 'Left to right', rtl: 'Right to left' }),
  },
  initialGlobals: { theme: 'light', language: 'en', direction: 'ltr' },
  beforeEach: [applyToolbar, provideWorld, logEvents],
  parameters: {
    docs: {
      extractArgTypes: argTypesOf,
      extractComponentDescription: descriptionOf,
      source: { transform: storySource },
    },
    options: {
      storySort: {
        order: [
          'Demo',
          ['Chat app', 'Playground', 'Live'],
          'Tags',
          [
            'xmpp-avatar',
            'xmpp-avatar-picker',
            'xmpp-cid-img',
            'xmpp-message-body',
            'xmpp-attachment',
            'xmpp-media-field',
            'xmpp-data-form',
            'xmpp-command',
            'xmpp-launch-link',
            'xmpp-launch-handler',
          ],
        ],
      },
    },
  },
} satisfies Preview;
