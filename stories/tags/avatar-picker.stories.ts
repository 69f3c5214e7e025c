import { html, nothing } from 'lit';
import { photoFile } from '../art/postcard.js';
import { choose, find, press } from '../support/play.js';
import { TEA } from '../support/world.js';

export default {
  title: 'Tags/xmpp-avatar-picker',
  component: 'xmpp-avatar-picker',
  tags: ['autodocs'],
  parameters: { docs: { story: { autoplay: true } } },
  render: (args) => html`<xmpp-avatar-picker
  jid=${args.jid ?? nothing}
  name=${args.name ?? nothing}
  size=${args.size ?? nothing}
  max-bytes=${args.maxBytes ?? nothing}
></xmpp-avatar-picker>`,
};

async function crop({ canvasElement }) {
  await choose(canvasElement, await photoFile());
  await find(canvasElement, '[part="crop"]');
}

const publish = (outcome) => async (context) => {
  await crop(context);
  await press(context.canvasElement, 'submit');
  await find(context.canvasElement, outcome);
};

export const OwnPicture = { args: { name: 'Robin Cat' } };

/** Move and zoom by mouse, touch or keyboard. */
export const Cropping = { play: crop };

export const Publishing = { parameters: { world: { latency: 15_000 } }, play: publish('progress') };

export const Published = { play: publish('xmpp-avatar') };

/** A room's owner sets the room's picture. */
export const Room = { args: { jid: TEA, name: 'Tea room' } };

export const NotAPicture = {
  async play({ canvasElement }) {
    await choose(canvasElement, new File(['Milk, scones, jam'], 'shopping.txt'));
    await find(canvasElement, '[part="error"]');
  },
};

/** Robin may not set Ada's picture. The crop stays for another try. */
export const Refused = { args: { jid: 'ada@example.org' }, play: publish('[part="error"]') };
