import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import type { XmppLaunchHandler } from 'xmpp-elements';
import { find, press, submit } from '../support/play.js';
import { connected, offline, worldOf } from '../support/stage.js';
import { GARDEN, TEA } from '../support/world.js';

type Args = { href?: string };
type Story = StoryObj<Args>;

export default {
  title: 'Tags/xmpp-launch-handler',
  component: 'xmpp-launch-handler',
  tags: ['autodocs'],
  parameters: connected,
  argTypes: { href: { description: "The story's link.", table: { category: 'story' } } },
  render: ({ href }) =>
    html`<xmpp-launch-link href=${href}></xmpp-launch-link>
      <xmpp-launch-handler></xmpp-launch-handler>`,
} satisfies Meta<Args>;

async function open({ canvasElement }: StoryContext<Args>) {
  await press(canvasElement, 'link');
  await find(canvasElement, 'dialog[open] [part="title"]');
}

const opening = (outcome: string) => async (context: StoryContext<Args>) => {
  await open(context);
  await find(context.canvasElement, outcome);
};

const confirming =
  (values: Record<string, string>, outcome: string) => async (context: StoryContext<Args>) => {
    await open(context);
    await submit(context.canvasElement, values, outcome);
  };

/** A click on the link opens the dialog. Nothing is sent before the user confirms. */
export const JoinARoom: Story = { args: { href: `xmpp:${TEA}?join` }, play: open };

export const Message: Story = {
  args: { href: 'xmpp:ada@example.org?message;subject=Tea;body=Four%20o%27clock%3F' },
  play: open,
};

export const Chat: Story = { args: { href: 'xmpp:ada@example.org' }, play: open };

export const AddAContact: Story = {
  args: { href: 'xmpp:mei@example.org?roster;name=Mei%20Panda;group=Friends' },
  play: open,
};

export const Register: Story = {
  args: { href: 'xmpp:club.example.org?register' },
  play: opening('[part="image"]'),
};

/** A visitor with no account gets the server's form, once the host has opened a stream to it. */
export const Invitation: Story = {
  tags: ['!autodocs'],
  parameters: offline,
  args: { href: 'xmpp:club.example.org?register;preauth=welcome' },
  async play(context) {
    const openStream = () => worldOf(context).adapter.connect({ signIn: false });
    context.canvasElement.addEventListener('xmpp-connect', openStream, { once: true });
    await opening('[part="image"]')(context);
  },
};

export const Command: Story = {
  args: { href: 'xmpp:example.org?command;node=order-tea' },
  play: opening('[part="command"]'),
};

/** Robin is signed in to example.org, which would treat a registration as a password change. */
export const RegisterWhileSignedIn: Story = {
  args: { href: 'xmpp:example.org?register' },
  play: opening('[part="error"]'),
};

export const RoomWithCaptcha: Story = {
  args: { href: `xmpp:${GARDEN}?join` },
  play: confirming({}, '[part="image"]'),
};

/** The refusal is in plain words, and what was typed stays. */
export const NickTaken: Story = {
  args: JoinARoom.args,
  play: confirming({ nick: 'Ada' }, '[part="error"]'),
};

/** The handler fires `xmpp-connect`, moves aside for the host's sign-in, and then continues. */
export const Offline: Story = {
  // On the docs page the first handler takes every link, and that one is online.
  tags: ['!autodocs'],
  parameters: offline,
  render: (_, context) =>
    html`<div class="row">
        <xmpp-launch-link jid="ada@example.org"></xmpp-launch-link>
        <button class="button" @click=${() => worldOf(context).adapter.connect()}>Connect</button>
      </div>
      <xmpp-launch-handler></xmpp-launch-handler>`,
  play: confirming({ body: 'Is the kettle on?' }, '[part="status"] button'),
};

export const UnsupportedAction: Story = {
  args: { href: 'xmpp:ada@example.org?sendfile' },
  play: open,
};

/** Its slot takes a dropped launch file. Download one with the link, and drop it here. */
export const DropZone: Story = {
  render: () =>
    html`<div class="narrow">
      <xmpp-launch-link action="groupchat" jid="tea@rooms.example.org" format="file"
        >Download a launch file</xmpp-launch-link
      >
      <xmpp-launch-handler><div class="drop-zone">Drop it here</div></xmpp-launch-handler>
    </div>`,
};

export const UnreadableFile: Story = {
  tags: ['!autodocs'],
  render: DropZone.render,
  async play({ canvasElement }) {
    const handler = await find<XmppLaunchHandler>(canvasElement, 'xmpp-launch-handler');
    await handler.open(new Blob(['<jabber><chat/></jabber>']));
  },
};
