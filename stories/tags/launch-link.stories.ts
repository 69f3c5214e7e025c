import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import type { XmppLaunchLink } from 'xmpp-elements';
import { invitation } from '../support/stanzas.js';
import { TEA } from '../support/world.js';

type Args = Partial<XmppLaunchLink>;
type Story = StoryObj<Args>;

export default {
  title: 'Tags/xmpp-launch-link',
  component: 'xmpp-launch-link',
  tags: ['autodocs'],
  render: (args) =>
    html`<xmpp-launch-link
      action=${args.action ?? nothing}
      jid=${args.jid ?? nothing}
      href=${args.href ?? nothing}
      format=${args.format ?? nothing}
      ?qr=${args.qr}
      .stanza=${args.stanza}
    ></xmpp-launch-link>`,
} satisfies Meta<Args>;

export const Link: Story = {
  args: { action: 'groupchat', jid: TEA, qr: false },
  argTypes: {
    action: {
      control: 'select',
      options: ['message', 'chat', 'subscribe', 'groupchat', 'register'],
    },
  },
};

/** With nothing in its slot, a link gets a default label. */
export const FiveActions: Story = {
  render: () =>
    html`<div class="column">
      <xmpp-launch-link action="message" jid="ada@example.org"></xmpp-launch-link>
      <xmpp-launch-link action="chat" jid="ada@example.org"></xmpp-launch-link>
      <xmpp-launch-link action="subscribe" jid="ada@example.org"></xmpp-launch-link>
      <xmpp-launch-link action="groupchat" jid="tea@rooms.example.org"></xmpp-launch-link>
      <xmpp-launch-link action="register" jid="example.org"></xmpp-launch-link>
    </div>`,
};

export const OwnLabel: Story = {
  render: () =>
    html`<p>
      Questions?
      <xmpp-launch-link action="groupchat" jid="tea@rooms.example.org"
        >Ask in the tea room</xmpp-launch-link
      >.
    </p>`,
};

/** The code is black on white on any page, so that it scans. */
export const QrCode: Story = { ...Link, name: 'QR Code', args: { ...Link.args, qr: true } };

/** The stanza may be a direct or a mediated invitation. */
export const Invitation: Story = { args: { stanza: invitation } };

export const InvitationWithCode: Story = { args: { stanza: invitation, qr: true } };

/** The password is in the link, and never in its label. */
export const FromAUri: Story = {
  name: 'From A URI',
  args: { href: `xmpp:${TEA}?join;password=scones` },
};

/** Downloads an `application/jabber+xml` file. */
export const LaunchFile: Story = {
  args: { ...Link.args, format: 'file' },
  argTypes: { ...Link.argTypes, format: { control: 'inline-radio', options: ['uri', 'file'] } },
};

/** The `help` slot is for visitors who have no XMPP client. */
export const WithHelp: Story = {
  render: () =>
    html`<xmpp-launch-link action="subscribe" jid="ada@example.org" qr>
      <span slot="help">No chat app yet? Any XMPP client will do.</span>
    </xmpp-launch-link>`,
};

export const InvalidAddress: Story = { args: { jid: 'ada@@example.org' } };
