import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import { expect } from 'storybook/test';
import type { XmppAttachment } from 'xmpp-elements';
import {
  dialects,
  hosted,
  type HostedFile,
  inTwoMessages,
  sampleFile,
  shared,
} from '../support/files.js';
import { find } from '../support/play.js';
import { connected, denying, slow, trustingUploads, worldOf } from '../support/stage.js';
import { LOST_CID, message, type MessageParts } from '../support/stanzas.js';

const attachment = (parts: MessageParts) =>
  html`<xmpp-attachment .stanza=${message(parts)}></xmpp-attachment>`;

export default {
  title: 'Tags/xmpp-attachment',
  component: 'xmpp-attachment',
  tags: ['autodocs'],
  render: (_, { loaded }) => attachment(shared(loaded.file)),
} satisfies Meta;

/** A story of a sample file, with `claims` in place of what is true of it. */
const of = (name: string, claims: Partial<HostedFile> = {}): StoryObj => ({
  loaders: async () => ({ file: { ...(await hosted(name)), ...claims } }),
});

const allowed = (name: string, selector: string, claims?: Partial<HostedFile>): StoryObj => ({
  ...of(name, claims),
  parameters: trustingUploads,
  play: async ({ canvasElement }) => void (await find(canvasElement, selector)),
});

const failsWith =
  (code: string) =>
  async ({ canvasElement }: StoryContext) => {
    const tag = await find<XmppAttachment>(canvasElement, 'xmpp-attachment:state(error)');
    await expect(tag.error?.code).toBe(code);
  };

/** The preview is in the stanza. Nothing is fetched from the web until the user agrees. */
export const BeforeConsent: StoryObj = of('balloon.jpg');

/** The host's policy allows this web host. The name and the link show on hover and on focus. */
export const Picture: StoryObj = allowed('balloon.jpg', '[part=image]');

/** A very tall or wide picture is cropped. */
export const LongScreenshot: StoryObj = allowed('menu.png', '[part=image]');

/** It has a button that stops it, and starts still if the user prefers reduced motion. */
export const Animation: StoryObj = allowed('ball.gif', '[part=pause]');

export const Loading: StoryObj = {
  ...of('balloon.jpg', { url: `cid:${LOST_CID}` }),
  parameters: slow,
};

export const Sound: StoryObj = allowed('chimes.mp3', 'audio');

export const Video: StoryObj = allowed('ball.webm', 'video');

/** A file that is not a picture, sound or video is fetched only when the user asks for it. */
export const Document: StoryObj = of('scones.txt');

/** The message describes the file, and a later one will say where it is. */
export const BeingSent: StoryObj = of('balloon.jpg', { url: '' });

/** Dino's two messages, with a tag each. The first shows the file, and the second nothing. */
export const InTwoMessages: StoryObj = {
  ...Picture,
  render: (_, { loaded }) => html`${inTwoMessages(loaded.file, 'm1').map(attachment)}`,
};

/** An `aesgcm:` link, as it comes out of an encrypted message. The page decrypts the file. */
export const Encrypted: StoryObj = {
  parameters: {
    ...trustingUploads,
    sample: {
      ...connected.sample,
      note: 'The link is what source.upload(file, { encrypt: true }) gave.',
    },
  },
  async beforeEach(context) {
    context.upload = await worldOf(context).source.upload(await sampleFile('boat.jpg'), {
      encrypt: true,
    });
  },
  render: (_, { upload }) => attachment({ body: upload.url }),
  play: Picture.play,
};

/** A large video that cannot stream is fetched only when the user presses play. */
export const LargeVideo: StoryObj = allowed('ball.webm', '[part=play]', { size: 48_000_000 });

export const LongRecording: StoryObj = allowed('chimes.mp3', '[part=play]', { size: 21_000_000 });

/** Nothing says what this file is, so it is fetched only when the user asks to view it. */
export const UnknownType: StoryObj = {
  loaders: async () => ({ file: await sampleFile('balloon.jpg') }),
  render(_, context) {
    const src = worldOf(context).adapter.hostFile(context.loaded.file, '1000004217');
    return html`<xmpp-attachment src=${src}></xmpp-attachment>`;
  },
};

const failing = (answer: string, fetch: () => Promise<Response>, code: string): StoryObj => ({
  ...of('balloon.jpg'),
  parameters: {
    world: { ...trustingUploads.world, fetch },
    sample: {
      ...trustingUploads.sample,
      note: `This needs a connection to a web host that ${answer}.`,
    },
  },
  play: failsWith(code),
});

/** The tag tries again by itself, and keeps its place in the list meanwhile. */
export const NoConnection: StoryObj = failing(
  'is down',
  () => Promise.reject(new TypeError()),
  'offline',
);

export const Gone: StoryObj = failing(
  'answers 404',
  async () => new Response('', { status: 404 }),
  'not-found',
);

export const Denied: StoryObj = { ...of('balloon.jpg'), parameters: denying };

export const WrongHash: StoryObj = {
  ...of('balloon.jpg', { hash: btoa('0'.repeat(32)) }),
  parameters: trustingUploads,
  play: failsWith('invalid'),
};

export const PosingAsAPicture: StoryObj = {
  ...of('scones.txt', { name: 'kitten.png', type: 'image/png' }),
  parameters: trustingUploads,
  play: failsWith('unsupported-type'),
};

/** One photo, as each client describes it. Load any one, and all the others show it too. */
export const Dialects: StoryObj = {
  ...of('balloon.jpg'),
  render: (_, { loaded }) =>
    html`<div class="row gallery">
      ${Object.entries(dialects).map(
        ([client, describe]) =>
          html`<figure class="captioned">
            ${attachment(describe(loaded.file))}
            <figcaption>${client}</figcaption>
          </figure>`,
      )}
    </div>`,
};
