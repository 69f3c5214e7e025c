import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html, nothing, type TemplateResult } from 'lit';
import type { XmppAvatar } from 'xmpp-elements';
import { portrait } from '../art/animals.js';
import { postcard } from '../art/postcard.js';
import { connected, offline, slow, standalone, worldOf } from '../support/stage.js';
import { vCard } from '../support/stanzas.js';
import { joinPresence, people, TEA } from '../support/world.js';

type Args = Partial<XmppAvatar>;
type Story = StoryObj<Args>;

export default {
  title: 'Tags/xmpp-avatar',
  component: 'xmpp-avatar',
  tags: ['autodocs'],
  parameters: connected,
  render: (args) =>
    html`<xmpp-avatar
      jid=${args.jid ?? nothing}
      name=${args.name ?? nothing}
      shape=${args.shape ?? nothing}
      .stanza=${args.stanza}
      style="--xmpp-avatar-size: 5rem"
    ></xmpp-avatar>`,
} satisfies Meta<Args>;

const captioned = (caption: string, content: TemplateResult) =>
  html`<figure class="captioned">
    ${content}
    <figcaption>${caption}</figcaption>
  </figure>`;

export const Picture: Story = {
  args: { jid: 'ada@example.org', shape: 'circle' },
  argTypes: { shape: { control: 'inline-radio', options: ['circle', 'rounded', 'square'] } },
};

/** A contact with no picture. The colour follows from the address, the same in every client. */
export const Initials: Story = { args: { jid: 'tove@example.org', name: 'Tove Lind' } };

const NAMES = [
  'Inês Duarte',
  'Ольга Орлова',
  'Νίκος Παππάς',
  'عمر حداد',
  'נועה לוי',
  'प्रिया शर्मा',
  'สมชาย',
  '田中 芽衣',
  '김하늘',
  '🦊 Fan club',
];

export const InitialsInAnyScript: Story = {
  parameters: standalone,
  render: () =>
    html`<div class="row large">
      ${NAMES.map((name) => captioned(name, html`<xmpp-avatar name=${name}></xmpp-avatar>`))}
    </div>`,
};

export const Shapes: Story = {
  render: () =>
    html`<div class="row large">
      <xmpp-avatar jid="mei@example.org"></xmpp-avatar>
      <xmpp-avatar jid="omar@example.org" shape="rounded"></xmpp-avatar>
      <xmpp-avatar jid="ines@example.org" shape="square"></xmpp-avatar>
      <xmpp-avatar name="Tove Lind" shape="rounded"></xmpp-avatar>
    </div>`,
};

/** All five cost one request. */
export const Sizes: Story = {
  render() {
    const avatar = (rem: number) =>
      html`<xmpp-avatar
        jid="chidi@example.org"
        style="--xmpp-avatar-size: ${rem}rem"
      ></xmpp-avatar>`;
    return html`<div class="row">${[1.25, 2, 3, 4.5, 7].map(avatar)}</div>`;
  },
};

/**
 * It is sized by `width` and `height`, and hidden from screen readers, as the name is beside it.
 */
export const Decorative: Story = {
  parameters: standalone,
  render: () =>
    html`<div class="row">
      <xmpp-avatar name="Tove Lind" decorative style="width: 4rem; height: 4rem"></xmpp-avatar>
      Tove Lind
    </div>`,
};

export const Badge: Story = {
  render: () =>
    html`<div class="row large">
      <xmpp-avatar jid="ada@example.org">
        <span slot="badge" class="presence" role="img" aria-label="online"></span>
      </xmpp-avatar>
      <xmpp-avatar jid="tove@example.org" name="Tove Lind">
        <span slot="badge" class="presence away" role="img" aria-label="away"></span>
      </xmpp-avatar>
    </div>`,
};

export const OwnFallback: Story = {
  render: () =>
    html`<xmpp-avatar class="large" jid="tove@example.org" name="Tove Lind">
      <svg slot="fallback" viewBox="0 0 64 64" width="64" height="64" fill="#8a93b2">
        <circle cx="32" cy="32" r="32" opacity=".3"></circle>
        <circle cx="32" cy="25" r="11"></circle>
        <ellipse cx="32" cy="60" rx="21" ry="19"></ellipse>
      </svg>
    </xmpp-avatar>`,
};

/** The contact announces a new hash in presence. The old picture stays until the new one loads. */
export const LiveChange: Story = {
  render(_, context) {
    const { adapter } = worldOf(context);
    let outfit = 0;
    return html`<div class="row large">
      <xmpp-avatar jid="ada@example.org" name="Ada Fox"></xmpp-avatar>
      <button
        class="button"
        @click=${() => adapter.setPhoto('ada@example.org', portrait('fox', ++outfit))}
      >
        Change it
      </button>
      <button class="button" @click=${() => adapter.setPhoto('ada@example.org', null)}>
        Remove it
      </button>
    </div>`;
  },
};

/** Once a room is joined, its full JIDs are its occupants. */
export const RoomAndOccupants: Story = {
  beforeEach: (context) => worldOf(context).adapter.send(joinPresence(TEA)),
  render() {
    const room = html`<xmpp-avatar jid=${TEA} name="Tea room" shape="rounded"></xmpp-avatar>`;
    const occupants = people.map(({ nick }) =>
      captioned(nick, html`<xmpp-avatar jid="${TEA}/${nick}"></xmpp-avatar>`),
    );
    return html`<div class="row large">${captioned('The room', room)}${occupants}</div>`;
  },
};

/** A vCard result needs no connection. */
export const FromAStanza: Story = {
  args: { stanza: vCard },
  parameters: { ...offline, ...standalone },
};

/** A picture that is not square is cropped, never squashed. */
export const WidePicture: Story = {
  parameters: standalone,
  args: {
    stanza: `<vCard xmlns="vcard-temp">
  <FN>Balloon club</FN>
  <PHOTO><BINVAL>${postcard.base64}</BINVAL></PHOTO>
</vCard>`,
  },
};

/** Initials show while the server is slow. */
export const Loading: Story = {
  args: { jid: 'ada@example.org', name: 'Ada Fox' },
  parameters: slow,
};

/** The state is `error`, and the picture loads when the connection is back. */
export const Offline: Story = {
  parameters: offline,
  render: (_, context) =>
    html`<div class="row large">
      <xmpp-avatar jid="mei@example.org" name="Mei Panda"></xmpp-avatar>
      <button class="button" @click=${() => worldOf(context).adapter.connect()}>Connect</button>
    </div>`,
};
