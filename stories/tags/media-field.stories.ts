import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import type { XmppMediaField } from 'xmpp-elements';
import { postcard } from '../art/postcard.js';
import { stickers } from '../art/stickers.js';
import type { EventOn } from '../support/events.js';
import { urlOf } from '../support/files.js';
import { connected, denying, slow, trustingUploads } from '../support/stage.js';
import { ADA, challenge, LOST_CID } from '../support/stanzas.js';

type Args = Partial<XmppMediaField>;
type Story = StoryObj<Args>;

const render = (args: Args) =>
  html`<xmpp-media-field
    class="narrow"
    value=${args.value ?? nothing}
    problem=${args.problem ?? nothing}
    ?disabled=${args.disabled}
    ?media-only=${args.mediaOnly}
    .stanza=${args.stanza}
  ></xmpp-media-field>`;

export default {
  title: 'Tags/xmpp-media-field',
  component: 'xmpp-media-field',
  tags: ['autodocs'],
  render,
} satisfies Meta<Args>;

interface Media {
  type: string;
  cid?: string;
  url?: string;
}

const uri = ({ type, cid, url }: Media) => `<uri type="${type}">${url ?? `cid:${cid}`}</uri>`;

/** `size` is the attributes of `<media>`. */
const question = (label: string, media: Media[], { size = '' } = {}) => `<message from="${ADA}">
  <x xmlns="jabber:x:data" type="form">
    <field var="answer" label="${label}">
      <media xmlns="urn:xmpp:media-element" ${size}>${media.map(uri).join('')}</media>
    </field>
  </x>
</message>`;

const size = 'width="128" height="128"';
const cup = question('What is in the cup?', [stickers.tea], { size });

export const Captcha: Story = { args: { stanza: challenge, disabled: false, mediaOnly: false } };

/** A sound has native controls, and does not autoplay. */
export const Audio: Story = {
  parameters: trustingUploads,
  args: {
    stanza: question('How many chimes do you hear?', [
      { type: 'audio/mpeg', url: urlOf('chimes.mp3') },
    ]),
  },
};

export const Video: Story = {
  parameters: trustingUploads,
  args: {
    stanza: question(
      'How often does it bounce?',
      [{ type: 'video/webm', url: urlOf('ball.webm') }],
      {
        size: 'width="320" height="180"',
      },
    ),
  },
};

/** The tag skips a format that no browser plays and a missing cid, and shows the third URI. */
export const Alternatives: Story = {
  parameters: connected,
  args: {
    stanza: question(
      'What is on top?',
      [{ type: 'video/x-flv', cid: LOST_CID }, { type: 'image/png', cid: LOST_CID }, stickers.cake],
      { size },
    ),
  },
};

/** A web address is not fetched until the user agrees. */
export const Consent: Story = { args: { stanza: question('What is in the sky?', [postcard]) } };

/** The host's policy says `'deny'`. */
export const Denied: Story = { args: { stanza: cup }, parameters: denying };

export const Loading: Story = { args: { stanza: cup }, parameters: slow };

export const NotFound: Story = {
  parameters: connected,
  args: { stanza: question('What do you see?', [{ type: 'image/png', cid: LOST_CID }]) },
};

export const WithAProblem: Story = {
  args: { stanza: challenge, value: 'turnip', problem: 'That is not the word.' },
};

export const Disabled: Story = { args: { stanza: challenge, disabled: true } };

/** It is a native control: required, reset and Enter work, and `FormData` has its answer. */
export const InAForm: Story = {
  args: { stanza: challenge },
  parameters: {
    sample: {
      script: `document.querySelector('form').addEventListener('submit', (event) => {
  event.preventDefault();
  event.target.elements.sent.value = new URLSearchParams(new FormData(event.target));
});`,
    },
  },
  render({ stanza }) {
    const submit = (event: EventOn<HTMLFormElement>) => {
      event.preventDefault();
      const answers = [...new FormData(event.target)].map(([name, value]) => [name, String(value)]);
      event.target.querySelector('output')!.value = `${new URLSearchParams(answers)}`;
    };
    return html`<form class="narrow" @submit=${submit}>
      <xmpp-media-field var="ocr" .stanza=${stanza}></xmpp-media-field>
      <div class="row">
        <button class="button primary">Send</button>
        <button class="button" type="reset">Reset</button>
        <output name="sent"></output>
      </div>
    </form>`;
  },
};
