import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import type { XmppAvatarPicker } from 'xmpp-elements';
import { sampleFile } from '../support/files.js';
import { choose, find, submit } from '../support/play.js';
import { connected, slow } from '../support/stage.js';
import { TEA } from '../support/world.js';

type Args = Partial<XmppAvatarPicker>;
type Story = StoryObj<Args>;

export default {
  title: 'Tags/xmpp-avatar-picker',
  component: 'xmpp-avatar-picker',
  tags: ['autodocs'],
  parameters: { ...connected, docs: { story: { autoplay: true } } },
  render: (args) => html`<xmpp-avatar-picker jid=${args.jid ?? nothing}></xmpp-avatar-picker>`,
} satisfies Meta<Args>;

async function crop({ canvasElement }: StoryContext<Args>) {
  await choose(canvasElement, await sampleFile('balloon.jpg'));
  await find(canvasElement, '[part="crop"]');
}

const publish = (outcome: string) => async (context: StoryContext<Args>) => {
  await crop(context);
  await submit(context.canvasElement, {}, outcome);
};

export const OwnPicture: Story = {};

/** Move and zoom by mouse, touch or keyboard. */
export const Cropping: Story = { play: crop };

export const Publishing: Story = { parameters: slow, play: publish('progress') };

export const Published: Story = { play: publish('xmpp-avatar') };

/** A room's owner sets the room's picture. */
export const Room: Story = { args: { jid: TEA } };

export const NotAPicture: Story = {
  async play({ canvasElement }) {
    await choose(canvasElement, new File(['Milk, scones, jam'], 'shopping.txt'));
    await find(canvasElement, '[part="error"]');
  },
};

/** Robin may not set Ada's picture. The crop stays for another try. */
export const Refused: Story = { args: { jid: 'ada@example.org' }, play: publish('[part="error"]') };
