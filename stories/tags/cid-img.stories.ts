import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import type { XmppCidImg } from 'xmpp-elements';
import { postcard } from '../art/postcard.js';
import { type Sticker, stickers } from '../art/stickers.js';
import { connected, denying, offline, slow } from '../support/stage.js';
import { ADA, inlineSticker, LOST_CID } from '../support/stanzas.js';

type Args = Partial<XmppCidImg>;
type Story = StoryObj<Args>;

export default {
  title: 'Tags/xmpp-cid-img',
  component: 'xmpp-cid-img',
  tags: ['autodocs'],
  render: (args) =>
    html`<xmpp-cid-img
      cid=${args.cid ?? nothing}
      src=${args.src ?? nothing}
      from=${args.cid ? ADA : nothing}
      alt=${args.alt ?? nothing}
      width=${args.width ?? nothing}
      height=${args.height ?? nothing}
      .stanza=${args.stanza}
    ></xmpp-cid-img>`,
} satisfies Meta<Args>;

const tea = { cid: stickers.tea.cid, alt: stickers.tea.alt, width: 144, height: 144 };

/** The image is not in the cache, so the tag asks the sender. */
export const FromItsSender: Story = { args: tea, parameters: connected };

/** The message carries the bytes, so no connection is needed. */
export const Inline: Story = { args: { stanza: inlineSticker }, parameters: offline };

export const Stickers: Story = {
  parameters: connected,
  render() {
    const image = ({ cid, alt }: Sticker) =>
      html`<xmpp-cid-img
        cid=${cid}
        from=${ADA}
        alt=${alt}
        width="112"
        height="112"
      ></xmpp-cid-img>`;
    return html`<div class="row">${Object.values(stickers).map(image)}</div>`;
  },
};

/** `width` and `height` reserve the image's space. */
export const Loading: Story = { args: tea, parameters: slow };

export const NotFound: Story = { args: { ...tea, cid: LOST_CID }, parameters: connected };

/** A web address is not fetched until the user agrees. */
export const Consent: Story = {
  args: { src: postcard.url, alt: postcard.alt, width: 300, height: 200 },
};

/** The host's policy says `'deny'`. */
export const Denied: Story = { args: tea, parameters: denying };
