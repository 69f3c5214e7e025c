import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import { expect } from 'storybook/test';
import { ContentCache, type XmppAttachment, XmppSource } from 'xmpp-elements';
import { photoFile } from '../art/postcard.js';
import { bouncingBall } from '../art/recordings.js';
import {
  dialects,
  encrypt,
  metadataOf,
  type HostedFile,
  hosted,
  inTwoMessages,
  recipe,
  shared,
  voiceMessage,
} from '../support/files.js';
import { find } from '../support/play.js';
import { denying, slow, trustingUploads, worldOf } from '../support/stage.js';
import { LOST_CID, message } from '../support/stanzas.js';

type Args = Partial<XmppAttachment>;
type Story = StoryObj<Args>;

const render = ({ stanza, loading }: Args) =>
  html`<xmpp-attachment loading=${loading ?? nothing} .stanza=${stanza}></xmpp-attachment>`;

const fileOf = (context: StoryContext) => hosted(worldOf(context).adapter, context.loaded.metadata);

export default {
  title: 'Tags/xmpp-attachment',
  component: 'xmpp-attachment',
  tags: ['autodocs'],
  render: (args, context) => render({ stanza: message(shared(fileOf(context))), ...args }),
} satisfies Meta<Args>;

/** The files are drawn or recorded in the page, so a story has to wait for its own. */
const loadFile = (make: () => File | Promise<File>, overrides: Partial<HostedFile> = {}) => [
  async () => ({ metadata: { ...(await metadataOf(await make())), ...overrides } }),
];

const shows =
  (selector: string) =>
  async ({ canvasElement }: StoryContext) =>
    void (await find(canvasElement, selector));

const failsWith =
  (code: string) =>
  async ({ canvasElement }: StoryContext) => {
    const tag = await find<XmppAttachment>(canvasElement, 'xmpp-attachment:state(error)');
    await expect(tag.error?.code).toBe(code);
  };

/** The preview is in the stanza. Nothing is fetched from the web until the user agrees. */
export const BeforeConsent: Story = { loaders: loadFile(photoFile) };

/** The host's policy allows this web host. */
export const Picture: Story = {
  loaders: loadFile(photoFile),
  parameters: trustingUploads,
  play: shows('[part=image]'),
};

export const Loading: Story = {
  loaders: loadFile(photoFile, { url: `cid:${LOST_CID}` }),
  parameters: slow,
};

export const Sound: Story = {
  loaders: loadFile(voiceMessage),
  parameters: trustingUploads,
  play: shows('audio'),
};

export const Video: Story = {
  loaders: loadFile(async () => {
    const { bytes, type } = await bouncingBall();
    return new File([bytes], `ball.${type.split('/')[1]}`, { type });
  }),
  parameters: trustingUploads,
  play: shows('video'),
};

/** A file that is not a picture, sound or video is fetched only when the user asks for it. */
export const Document: Story = { loaders: loadFile(recipe) };

/** The message describes the file, and a later one will say where it is. */
export const BeingSent: Story = { loaders: loadFile(photoFile, { url: '' }) };

/** Dino's two messages, with a tag each. The first shows the file, and the second nothing. */
export const InTwoMessages: Story = {
  loaders: loadFile(photoFile),
  parameters: trustingUploads,
  render(_, context) {
    const stanzas = inTwoMessages(fileOf(context), 'm1').map(message);
    return html`${stanzas.map((stanza) => render({ stanza }))}`;
  },
  play: shows('[part=image]'),
};

/** An `aesgcm:` link, as it comes out of an encrypted message. The page decrypts the file. */
export const Encrypted: Story = {
  loaders: [async () => encrypt(await photoFile())],
  parameters: trustingUploads,
  render: (_, context) => {
    const { encrypted, fragment } = context.loaded as Awaited<ReturnType<typeof encrypt>>;
    const url = worldOf(context).adapter.hostFile(encrypted, encrypted.name);
    return render({ stanza: message({ body: `${url.replace('https', 'aesgcm')}#${fragment}` }) });
  },
  play: shows('[part=image]'),
};

/** A large video that cannot stream is fetched only when the user presses play. */
export const LargeVideo: Story = {
  loaders: loadFile(photoFile, { name: 'holiday.mp4', type: 'video/mp4', size: 48_000_000 }),
  parameters: trustingUploads,
  play: shows('[part=play]'),
};

export const LongRecording: Story = {
  loaders: loadFile(voiceMessage, { size: 21_000_000 }),
  parameters: trustingUploads,
  play: shows('[part=play]'),
};

/** Nothing says what this file is, so it is fetched only when the user asks to view it. */
export const UnknownType: Story = {
  loaders: loadFile(photoFile),
  render: (_, context) => {
    const src = worldOf(context).adapter.hostFile(context.loaded.metadata.file, '1000004217');
    return html`<xmpp-attachment src=${src}></xmpp-attachment>`;
  },
  play: shows('[part=consent]'),
};

const failingWith = (fetch: () => Promise<Response>, code: string): Story => ({
  loaders: loadFile(photoFile),
  render(_, context) {
    const source = new XmppSource(undefined, {
      cache: new ContentCache(),
      policy: () => 'allow',
      fetch,
    });
    return html`<xmpp-attachment
      .source=${source}
      .stanza=${message(shared(fileOf(context)))}
    ></xmpp-attachment>`;
  },
  play: failsWith(code),
});

/** The tag tries again by itself, and keeps its place in the list meanwhile. */
export const NoConnection = failingWith(() => Promise.reject(new TypeError()), 'offline');

export const Gone = failingWith(async () => new Response('', { status: 404 }), 'not-found');

export const Denied: Story = { loaders: loadFile(photoFile), parameters: denying };

export const WrongHash: Story = {
  loaders: loadFile(photoFile, { hash: btoa('0'.repeat(32)) }),
  parameters: trustingUploads,
  play: failsWith('invalid'),
};

export const PosingAsAPicture: Story = {
  loaders: loadFile(() => new File([recipe()], 'kitten.png', { type: 'image/png' })),
  parameters: trustingUploads,
  play: failsWith('unsupported-type'),
};

/**
 * One photo, as each client describes it. Load any one, and all that state its hash show it too.
 */
export const Dialects: Story = {
  loaders: loadFile(photoFile),
  render: (_, context) =>
    html`<div class="row gallery">
      ${Object.entries(dialects).map(
        ([client, describe]) =>
          html`<figure class="captioned">
            ${render({ stanza: message(describe(fileOf(context))) })}
            <figcaption>${client}</figcaption>
          </figure>`,
      )}
    </div>`,
};
