import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import type { XmppMessageBody } from 'xmpp-elements';
import { encodeBase64 } from '../../src/bytes/base64.js';
import { postcard } from '../art/postcard.js';
import { hosted, shared } from '../support/files.js';
import { markMentions } from '../support/mentions.js';
import { trustingUploads } from '../support/stage.js';
import { inlineSticker, message, type MessageParts } from '../support/stanzas.js';
import { TEA } from '../support/world.js';

type Args = Partial<XmppMessageBody>;
type Story = StoryObj<Args>;

export default {
  title: 'Tags/xmpp-message-body',
  component: 'xmpp-message-body',
  tags: ['autodocs'],
  render: ({ stanza }) =>
    html`<xmpp-message-body class="bubble" .stanza=${stanza}></xmpp-message-body>`,
} satisfies Meta<Args>;

const showing = (parts: MessageParts) => ({ stanza: message(parts) });

export const RichText: Story = {
  args: showing({
    body: 'Tea at four!',
    xhtml: `
      <p><strong>Tea at four!</strong> We still need:</p>
      <ul>
        <li>scones, <em>warm</em></li>
        <li>a <a href="https://example.org/pots">bigger pot</a></li>
      </ul>
      <blockquote>There is always time for another cup.</blockquote>
    `,
  }),
};

/** Line breaks stay, and addresses become links. */
export const PlainText: Story = {
  args: showing({ body: `The menu: https://example.org/menu\nThe room: xmpp:${TEA}?join` }),
};

/** A link has the colour of the text around it, so it can be read on any bubble. */
export const InAColouredBubble: Story = {
  render: () =>
    html`<xmpp-message-body
      class="bubble"
      style="background: #3550d6; color: #fff"
      text="The *menu* is at https://example.org/menu"
    ></xmpp-message-body>`,
};

/** The marks of XEP-0393 stay in the text, so that it can be copied as it was written. */
export const StyledText: Story = {
  args: showing({
    body:
      '&gt; Is the kettle fixed?\n*Yes*, and it is ~slow~ _fast_ now. Try `brew`:\n' +
      '```\nbrew --cups 4\n```',
  }),
};

/** The host hides the marks with `::part(mark)`, and marks the user's name with `renderText`. */
export const MentionsWithoutMarks: Story = {
  parameters: {
    sample: {
      script: `const mark = (textContent) =>
  Object.assign(document.createElement('b'), { part: 'mention', textContent });
document.querySelector('xmpp-message-body').renderText = (text) =>
  text.split(/\\b(Robin)\\b/).map((piece, index) => (index % 2 ? mark(piece) : piece));`,
    },
  },
  render: () =>
    html`<xmpp-message-body
      class="bubble no-marks"
      text="Robin, the tea is *ready*. Write to ada@example.org, or come to geo:52.52,13.405"
      .renderText=${markMentions}
    ></xmpp-message-body>`,
};

/** A quotation has its bar beside its own text. */
export const QuotationsInTwoDirections: Story = {
  args: showing({ body: 'She wrote:\n&gt; התה מוכן בארבע\nשאלתי אותה:\n&gt; Is there cake?' }),
};

const linkPreview = (picture: string) =>
  showing({
    body: 'This is how: https://example.org/tea',
    extra: `<Description xmlns="http://www.w3.org/1999/02/22-rdf-syntax-ns#" about="https://example.org/tea">
      <title xmlns="https://ogp.me/ns#">How to make a proper pot of tea</title>
      <description xmlns="https://ogp.me/ns#">Warm the pot, count the spoons, and wait for four minutes.</description>
      <image xmlns="https://ogp.me/ns#">${picture}</image>
    </Description>`,
  });

/** The sender has made the preview (XEP-0511), and its picture is in the stanza. */
export const LinkPreview: Story = {
  args: linkPreview(`data:${postcard.type};base64,${encodeBase64(postcard.bytes)}`),
};

export const LinkPreviewBeforeConsent: Story = { args: linkPreview('https://example.org/tea.jpg') };

/** The host drops the bubble with `:state(only-emoji)`. */
export const OnlyEmoji: Story = { args: showing({ body: '🫖🍰' }) };

export const Action: Story = { args: showing({ body: '/me puts the kettle on' }) };

export const Spoiler: Story = {
  args: showing({
    body: 'The butler drank it.',
    extra: '<spoiler xmlns="urn:xmpp:spoiler:0">How the book ends</spoiler>',
  }),
};

export const Sticker: Story = { args: { stanza: inlineSticker } };

const album = (...names: string[]): Story => ({
  parameters: trustingUploads,
  loaders: async () => ({ files: await Promise.all(names.map(hosted)) }),
  render: (_, { loaded }) =>
    html`<xmpp-message-body
      class="bubble"
      .stanza=${message(shared(...loaded.files))}
    ></xmpp-message-body>`,
});

/** Several pictures form a grid. */
export const FourPictures: Story = album('balloon.jpg', 'lighthouse.jpg', 'camp.jpg', 'boat.jpg');

export const ThreePicturesAndAFile: Story = album(
  'boat.jpg',
  'lighthouse.jpg',
  'camp.jpg',
  'scones.txt',
);

/** A picture on the web waits for consent. */
export const WebImage: Story = {
  args: showing({
    xhtml: `<p>Greetings from above!</p><p><img src="${postcard.url}" alt="${postcard.alt}"/></p>`,
  }),
};

/** The markup is rebuilt from an allow-list, so only the words of this message are left. */
export const UnsafeMarkup: Story = {
  args: showing({
    xhtml: `
      <p style="position: fixed; inset: 0" onclick="alert(1)">No overlay, no handler,
        <a href="javascript:alert(2)">no script link</a>.</p>
      <script>alert(3)</script>
    `,
  }),
};

/** Each message takes its direction from its own text. */
export const RightToLeft: Story = {
  args: showing({ body: 'مرحبًا! الشاي جاهز في الساعة الرابعة.' }),
};

/** The stanza can be a child of the tag, so the page needs no code of its own. */
export const ScriptChild: Story = {
  render: () =>
    html`<xmpp-message-body class="bubble">
      <script type="application/xml">
        <message from="ada@example.org/desk">
          <body>Hello from the server's template.</body>
        </message>
      </script>
    </xmpp-message-body>`,
};
