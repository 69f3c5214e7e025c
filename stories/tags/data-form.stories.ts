import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import type { XmppDataForm } from 'xmpp-elements';
import { booking, everyField, roomInfo, searchResult } from '../support/forms.js';
import { submit } from '../support/play.js';
import { connected, worldOf } from '../support/stage.js';
import { GARDEN, joinPresence } from '../support/world.js';

type Args = Partial<XmppDataForm>;
type Story = StoryObj<Args>;

export default {
  title: 'Tags/xmpp-data-form',
  component: 'xmpp-data-form',
  tags: ['autodocs'],
  render: ({ stanza, readonly }, context) =>
    html`<xmpp-data-form
      style="max-width: 32rem"
      ?readonly=${readonly}
      .stanza=${stanza ?? context.received}
    ></xmpp-data-form>`,
} satisfies Meta<Args>;

/** Sends something to the story's server, and shows the form that comes back. */
const requestForm = (request: string) => async (context: StoryContext<Args>) => {
  const { adapter } = worldOf(context);
  context.received = await new Promise((resolve) => {
    const stop = adapter.watch((stanza, direction) => {
      if (direction !== 'received' || !`${stanza}`.match(/jabber:(x:data|iq:register)/)) return;
      stop();
      resolve(stanza);
    });
    adapter.send(request);
  });
};

const joining = requestForm(joinPresence(GARDEN));

const registering = (service: string) =>
  requestForm(`<iq type="get" id="form" to="${service}"><query xmlns="jabber:iq:register"/></iq>`);

const submitting =
  (values: Record<string, string>, outcome: string) =>
  ({ canvasElement }: StoryContext<Args>) =>
    submit(canvasElement, values, outcome);

export const EveryFieldType: Story = { args: { stanza: everyField } };

/** XEP-0122 rules are checked on submit. A message disappears as soon as its field is valid. */
export const Validation: Story = {
  args: { stanza: booking },
  play: submitting({ guests: '12', day: 'next Friday' }, '[part="problem"]'),
};

export const ReadOnly: Story = { args: { stanza: everyField, readonly: true } };

export const ResultTable: Story = { args: { stanza: searchResult } };

export const Result: Story = { args: { stanza: roomInfo } };

/** A room's challenge. The tag sends the answer itself. */
export const Captcha: Story = { beforeEach: joining, parameters: connected };

export const CaptchaAccepted: Story = {
  tags: ['!autodocs'],
  beforeEach: joining,
  play: submitting({ ocr: 'tulip' }, 'xmpp-data-form:state(submitted)'),
};

export const CaptchaWrong: Story = {
  tags: ['!autodocs'],
  beforeEach: joining,
  play: submitting({ ocr: 'turnip' }, '[part="error"]'),
};

/** In-band registration. The name `ada` is taken. */
export const SignUp: Story = { beforeEach: registering('example.org'), parameters: connected };

/** A CAPTCHA is valid for one attempt, so the tag fetches a new one and keeps the other answers. */
export const SignUpRefused: Story = {
  tags: ['!autodocs'],
  beforeEach: registering('example.org'),
  play: submitting({ username: 'ada', password: 'scones', ocr: 'tulip' }, '[part="error"]'),
};

/** A service that asks by XEP-0077's plain fields, with no form. */
export const PlainRegistration: Story = {
  beforeEach: registering('news.example.org'),
  parameters: connected,
};

export const NotAForm: Story = { args: { stanza: '<message><body>Hello</body></message>' } };
