import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import type { XmppCommand } from 'xmpp-elements';
import { fill, find, press } from '../support/play.js';
import { connected, offline } from '../support/stage.js';

type Args = Partial<XmppCommand>;
type Story = StoryObj<Args>;

export default {
  title: 'Tags/xmpp-command',
  component: 'xmpp-command',
  tags: ['autodocs'],
  parameters: connected,
  args: { jid: 'example.org' },
  render: ({ jid, node }) =>
    html`<xmpp-command
      style="max-width: 28rem"
      jid=${jid ?? nothing}
      node=${node || nothing}
    ></xmpp-command>`,
} satisfies Meta<Args>;

async function goToLastStep({ canvasElement }: StoryContext<Args>) {
  await press(canvasElement, 'command');
  await press(canvasElement, 'next');
  await find(canvasElement, '[part="prev"]');
}

/** Nothing runs until the user presses. */
export const List: Story = {};

export const Step: Story = { tags: ['!autodocs'], play: goToLastStep };

export const Completed: Story = {
  tags: ['!autodocs'],
  async play(context) {
    await goToLastStep(context);
    await fill(context.canvasElement, { cups: '2' });
    await press(context.canvasElement, 'complete');
    await find(context.canvasElement, '[part="note"]');
  },
};

export const Refused: Story = {
  tags: ['!autodocs'],
  args: { node: 'restart' },
  async play({ canvasElement }) {
    await press(canvasElement, 'command');
    await find(canvasElement, '[part="error"]');
  },
};

export const NoCommands: Story = { args: { jid: 'news.example.org' } };

export const Offline: Story = { tags: ['!autodocs'], parameters: offline };
