import { html, nothing } from 'lit';
import { invitation } from '../support/stanzas.js';
import { TEA } from '../support/world.js';

export default {
  title: 'Tags/xmpp-launch-link',
  component: 'xmpp-launch-link',
  tags: ['autodocs'],
  argTypes: {
    action: {
      control: 'select',
      options: ['message', 'chat', 'subscribe', 'groupchat', 'register'],
    },
  },
  render: (args) => html`<xmpp-launch-link
  action=${args.action ?? nothing}
  jid=${args.jid ?? nothing}
  href=${args.href ?? nothing}
  format=${args.format ?? nothing}
  ?qr=${args.qr}
  .stanza=${args.stanza}
></xmpp-launch-link>`,
};

export const Link = { args: { action: 'groupchat', jid: TEA } };

/** With nothing in its slot, a link words its own label. */
export const FiveActions = {
  render: () => html`<div class="column">
  <xmpp-launch-link action="message" jid="ada@example.org"></xmpp-launch-link>
  <xmpp-launch-link action="chat" jid="ada@example.org"></xmpp-launch-link>
  <xmpp-launch-link action="subscribe" jid="ada@example.org"></xmpp-launch-link>
  <xmpp-launch-link action="groupchat" jid="tea@rooms.example.org"></xmpp-launch-link>
  <xmpp-launch-link action="register" jid="example.org"></xmpp-launch-link>
</div>`,
};

export const OwnLabel = {
  render: () => html`<p>
  Questions?
  <xmpp-launch-link action="groupchat" jid="tea@rooms.example.org">Ask in the tea room</xmpp-launch-link>.
</p>`,
};

/** Black on white on any page, so that it scans. */
export const QrCode = { name: 'QR Code', args: { ...Link.args, qr: true } };

/** From a direct or a mediated invitation. */
export const Invitation = { args: { stanza: invitation } };

export const InvitationWithCode = { args: { stanza: invitation, qr: true } };

/** The password is in the link, and never in its label. */
export const FromAUri = { name: 'From A URI', args: { href: `xmpp:${TEA}?join;password=scones` } };

/** Downloads an `application/jabber+xml` file. */
export const LaunchFile = { args: { ...Link.args, format: 'file' } };

/** For visitors who have no XMPP client. */
export const WithHelp = {
  render: () => html`<xmpp-launch-link action="subscribe" jid="ada@example.org" qr>
  <span slot="help">No chat app yet? Any XMPP client will do.</span>
</xmpp-launch-link>`,
};

export const InvalidAddress = { args: { jid: 'ada@@example.org' } };
