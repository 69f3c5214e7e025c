import type { Preview, StoryContext } from '@storybook/web-components-vite';
import { action } from 'storybook/actions';
import { setStrings } from 'xmpp-elements';
import { ar } from 'xmpp-elements/locales/ar';
import { de } from 'xmpp-elements/locales/de';
import { es } from 'xmpp-elements/locales/es';
import { fr } from 'xmpp-elements/locales/fr';
import { argTypesOf, descriptionOf, eventsOf } from '../stories/support/api.js';
import { sampleOf } from '../stories/support/sample.js';
import { provideWorld, whileShown } from '../stories/support/stage.js';
import '../stories/support/stage.css';

for (const [language, strings] of Object.entries({ ar, de, es, fr })) setStrings(language, strings);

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
  canvasElement.dir = globals.language === 'ar' ? 'rtl' : globals.direction;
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
    language: toolbar('Language of the tags', 'globe', {
      en: 'English',
      de: 'Deutsch',
      es: 'Español',
      fr: 'Français',
      ar: 'العربية',
    }),
    direction: toolbar('Direction', 'transfer', { ltr: 'Left to right', rtl: 'Right to left' }),
  },
  initialGlobals: { theme: 'light', language: 'en', direction: 'ltr' },
  beforeEach: [applyToolbar, provideWorld, logEvents],
  parameters: {
    docs: {
      extractArgTypes: argTypesOf,
      extractComponentDescription: descriptionOf,
      source: { transform: sampleOf, language: 'html' },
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
            'xmpp-viewer',
            'xmpp-file-picker',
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
