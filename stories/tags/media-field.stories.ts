import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html, nothing } from 'lit';
import type { XmppMediaField } from 'xmpp-elements';
import { postcard } from '../art/postcard.js';
import { bouncingBall, chimes } from '../art/recordings.js';
import { stickers } from '../art/stickers.js';
import type { BytesWithCid } from '../art/svg.js';
import type { EventOn } from '../support/events.js';
import { denying, slow } from '../support/stage.js';
import { ADA, challenge, data, LOST_CID } from '../support/stanzas.js';

type Args = Partial<XmppMediaField>;
type Story = StoryObj<Args>;

const render = (args: Args) =>
  html`<xmpp-media-field
    class="narrow"
    var=${args.var ?? nothing}
    from=${args.from ?? nothing}
    name=${args.name ?? nothing}
    value=${args.value ?? nothing}
    problem=${args.problem ?? nothing}
    loading=${args.loading ?? nothing}
    ?required=${args.required}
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
  cid: string;
  url?: string;
}

interface QuestionOptions {
  /** The attributes of `<media>`. */
  size?: string;
  /** Bytes that the stanza carries inline. */
  inline?: BytesWithCid;
}

const uri = ({ type, cid, url }: Media) => `<uri type="${type}">${url ?? `cid:${cid}`}</uri>`;

const question = (
  label: string,
  media: Media[],
  { size = '', inline }: QuestionOptions = {},
) => `<message from="${ADA}">
  <x xmlns="jabber:x:data" type="form">
    <field var="answer" label="${label}">
      <media xmlns="urn:xmpp:media-element" ${size}>${media.map(uri).join('')}</media>
    </field>
  </x>
  ${inline ? data(inline) : ''}
</message>`;

const tune = chimes([523, 659, 784, 1047]);
const size = 'width="128" height="128"';
const cup = question('What is in the cup?', [stickers.tea], { size });
let recording: Promise<BytesWithCid> | undefined;

export const Captcha: Story = { args: { var: 'ocr', stanza: challenge } };

/** A sound has native controls, and does not autoplay. */
export const Audio: Story = {
  args: { stanza: question('How many chimes do you hear?', [tune], { inline: tune }) },
};

export const Video: Story = {
  loaders: async () => ({ clip: await (recording ??= bouncingBall()) }),
  render(args, { loaded: { clip } }) {
    const options = { size: 'width="320" height="180"', inline: clip };
    return render({ stanza: question('How often does it bounce?', [clip], options), ...args });
  },
};

/** The tag skips a format that no browser plays and a missing cid, and shows the third URI. */
export const Alternatives: Story = {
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
  args: { stanza: question('What do you see?', [{ type: 'image/png', cid: LOST_CID }]) },
};

export const WithAProblem: Story = {
  args: { stanza: challenge, value: 'turnip', problem: 'That is not the word.' },
};

export const Disabled: Story = { args: { stanza: challenge, disabled: true } };

/** It is a native control: required, reset and Enter work, and `FormData` has its answer. */
export const InAForm: Story = {
  args: { stanza: challenge },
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
