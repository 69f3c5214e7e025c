import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import { expect } from 'storybook/test';
import type { XmppAttachment } from 'xmpp-elements';
import { photoFile } from '../art/postcard.js';
import { bouncingBall } from '../art/recordings.js';
import {
  dialects,
  encrypt,
  factsOf,
  type Hosted,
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

const fileOf = (context: StoryContext) => hosted(worldOf(context).adapter, context.loaded.facts);

export default {
  title: 'Tags/xmpp-attachment',
  component: 'xmpp-attachment',
  tags: ['autodocs'],
  render: (args, context) => render({ stanza: message(shared(fileOf(context))), ...args }),
} satisfies Meta<Args>;

/** The files are drawn or recorded in the page, so a story has to wait for its own. */
const sharing = (make: () => File | Promise<File>, claims: Partial<Hosted> = {}) => [
  async () => ({ facts: { ...(await factsOf(await make())), ...claims } }),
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

/** The preview is in the stanza. Nothing is asked of the web until the user agrees. */
export const BeforeConsent: Story = { loaders: sharing(photoFile) };

/** The host's policy allows this web host. */
export const Picture: Story = {
  loaders: sharing(photoFile),
  parameters: trustingUploads,
  play: shows('[part=image]'),
};

export const Loading: Story = {
  loaders: sharing(photoFile, { url: `cid:${LOST_CID}` }),
  parameters: slow,
};

export const Sound: Story = {
  loaders: sharing(voiceMessage),
  parameters: trustingUploads,
  play: shows('audio'),
};

export const Video: Story = {
  loaders: sharing(async () => {
    const { bytes, type } = await bouncingBall();
    return new File([bytes], `ball.${type.split('/')[1]}`, { type });
  }),
  parameters: trustingUploads,
  play: shows('video'),
};

/** What is no picture, sound or video is never fetched unasked. */
export const Document: Story = { loaders: sharing(recipe) };

/** The message describes the file, and a later one will say where it is. */
export const BeingSent: Story = { loaders: sharing(photoFile, { url: '' }) };

/** Dino's two messages, with a tag each. The first shows the file, and the second nothing. */
export const InTwoMessages: Story = {
  loaders: sharing(photoFile),
  parameters: trustingUploads,
  render: (_, context) =>
    html`${inTwoMessages(fileOf(context), 'm1').map((parts) => render({ stanza: message(parts) }))}`,
  play: shows('[part=image]'),
};

/** An `aesgcm:` link, as it comes out of an encrypted message. The page decrypts the file. */
export const Encrypted: Story = {
  loaders: [async () => encrypt(await photoFile())],
  parameters: trustingUploads,
  render: (_, context) => {
    const { sealed, fragment } = context.loaded as Awaited<ReturnType<typeof encrypt>>;
    const url = worldOf(context).adapter.hostFile(sealed, sealed.name);
    return render({ stanza: message({ body: `${url.replace('https', 'aesgcm')}#${fragment}` }) });
  },
  play: shows('[part=image]'),
};

export const Denied: Story = { loaders: sharing(photoFile), parameters: denying };

export const WrongHash: Story = {
  loaders: sharing(photoFile, { hash: btoa('0'.repeat(32)) }),
  parameters: trustingUploads,
  play: failsWith('invalid'),
};

export const PosingAsAPicture: Story = {
  loaders: sharing(() => new File([recipe()], 'kitten.png', { type: 'image/png' })),
  parameters: trustingUploads,
  play: failsWith('unsupported-type'),
};

/** One photo, as each client describes it. Load any: those who give its hash then show it too. */
export const Dialects: Story = {
  loaders: sharing(photoFile),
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
