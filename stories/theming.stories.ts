import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import { type StyleInfo, styleMap } from 'lit/directives/style-map.js';
import type { StringKey } from 'xmpp-elements';
import { ar } from 'xmpp-elements/locales/ar';
import { de } from 'xmpp-elements/locales/de';
import { en } from 'xmpp-elements/locales/en';
import { es } from 'xmpp-elements/locales/es';
import { fr } from 'xmpp-elements/locales/fr';
import { arabic } from './support/forms.js';
import { challenge, invitation, message } from './support/stanzas.js';

export default { title: 'Theme and language' } satisfies Meta;

const sampler = (style: StyleInfo = {}) =>
  html`<div class="row" style=${styleMap({ alignItems: 'start', gap: '2rem', ...style })}>
    <div class="narrow">
      <div class="row">
        <xmpp-avatar jid="ada@example.org"></xmpp-avatar>
        <xmpp-avatar name="Tove Lind"></xmpp-avatar>
        <xmpp-launch-link jid="ada@example.org"></xmpp-launch-link>
      </div>
      <xmpp-avatar-picker></xmpp-avatar-picker>
      <xmpp-data-form .stanza=${challenge}></xmpp-data-form>
    </div>
    <xmpp-launch-link qr .stanza=${invitation}></xmpp-launch-link>
    <xmpp-launch-handler></xmpp-launch-handler>
  </div>`;

/** A few custom properties theme every tag below the element that has them. */
export const CustomProperties: StoryObj<StyleInfo> = {
  args: {
    '--xmpp-accent': 'light-dark(#0b7261, #6fe0c6)',
    '--xmpp-on-accent': 'light-dark(#fff, #04231d)',
    '--xmpp-border': 'light-dark(#4d9488, #5f9c90)',
    '--xmpp-radius': '1.25rem',
    '--xmpp-avatar-size': '3rem',
    '--xmpp-avatar-color': '#0b7261',
    '--xmpp-qr-size': '9rem',
  },
  render: sampler,
};

export const PartsAndStates: StoryObj = {
  render: () =>
    html`<style>
        .styled xmpp-avatar:state(loaded) {
          outline: 3px solid #f5853f;
          outline-offset: 2px;
        }
        .styled xmpp-launch-link::part(link) {
          display: inline-block;
          padding: 0.6em 1.2em;
          border-radius: 2em;
          background: #2d2640;
          color: #ffd166;
          text-decoration: none;
        }
      </style>
      <div class="styled row large">
        <xmpp-avatar jid="ada@example.org"></xmpp-avatar>
        <xmpp-avatar jid="tove@example.org"></xmpp-avatar>
        <xmpp-launch-link action="groupchat" jid="tea@rooms.example.org"
          >Join us for tea</xmpp-launch-link
        >
      </div>`,
};

/** After `setStrings('de', de)`, the tags follow the nearest `lang`. A model made this German. */
export const German: StoryObj = { globals: { language: 'de' }, render: () => sampler() };

/** A model made the Arabic too. */
export const Arabic: StoryObj = {
  globals: { language: 'ar' },
  render: () =>
    html`<div class="narrow">
      <div class="row">
        <xmpp-avatar jid="omar@example.org" name="عمر">
          <span slot="badge" class="presence" role="img" aria-label="online"></span>
        </xmpp-avatar>
        <xmpp-message-body
          class="bubble"
          .stanza=${message({ body: 'الشاي جاهز!' })}
        ></xmpp-message-body>
      </div>
      <xmpp-data-form .stanza=${arabic}></xmpp-data-form>
      <xmpp-avatar-picker></xmpp-avatar-picker>
      <xmpp-launch-link qr .stanza=${invitation}></xmpp-launch-link>
    </div>`,
};

const keys = Object.keys(en).sort() as StringKey[];

const LOCALES: Record<string, Record<StringKey, string>> = { ar, de, en, es, fr };

/** Every key that `setStrings` takes. Choose a language in the toolbar. All but English are model-made. */
export const Strings: StoryObj = {
  render: (_, { globals: { language } }) =>
    html`<table class="strings">
      <tr>
        <th>Key</th>
        <th>English</th>
        ${language === 'en' ? nothing : html`<th>${language}</th>`}
      </tr>
      ${keys.map(
        (key) =>
          html`<tr>
            <td><code>${key}</code></td>
            <td lang="en" dir="ltr">${en[key]}</td>
            ${language === 'en' ? nothing : html`<td>${LOCALES[language]![key]}</td>`}
          </tr>`,
      )}
    </table>`,
};
