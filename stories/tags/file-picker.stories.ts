import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import type { XmppFilePicker } from 'xmpp-elements';
import type { EventOn } from '../support/events.js';
import { sampleFile } from '../support/files.js';
import { find } from '../support/play.js';
import { connected, offline, slow } from '../support/stage.js';

const SCRIPT = `const picker = document.querySelector('xmpp-file-picker');
picker.addEventListener('xmpp-upload', ({ detail }) => console.log('Send this:', detail.elements));
document.querySelector('form').addEventListener('submit', (event) => {
  event.preventDefault();
  picker.upload();
});`;

function send(event: EventOn<HTMLFormElement>) {
  event.preventDefault();
  void event.target.querySelector('xmpp-file-picker')!.upload();
}

export default {
  title: 'Tags/xmpp-file-picker',
  component: 'xmpp-file-picker',
  tags: ['autodocs'],
  parameters: { sample: { ...connected.sample, script: SCRIPT } },
  render: () =>
    html`<form id="composer" class="send-row" @submit=${send}>
      <xmpp-file-picker for="composer"></xmpp-file-picker>
      <input class="input" aria-label="Message" placeholder="Paste or drop a file here" />
      <button class="button primary">Send</button>
    </form>`,
} satisfies Meta;

async function pick({ canvasElement }: StoryContext, ...more: File[]) {
  const picker = await find<XmppFilePicker>(canvasElement, 'xmpp-file-picker');
  const names = ['balloon.jpg', 'lighthouse.jpg', 'ball.webm', 'scones.txt'].slice(more.length * 2);
  picker.add([...(await Promise.all(names.map(sampleFile))), ...more]);
  await find(picker, 'canvas');
  return picker;
}

/** With `display: contents` in a wrapping row, the button stands in the row and the tray above it. */
export const InAComposer: StoryObj = {};

/** Nothing has left the device yet. */
export const Picked: StoryObj = {
  tags: ['!autodocs'],
  play: async (context) => void (await pick(context)),
};

export const Uploading: StoryObj = {
  tags: ['!autodocs'],
  parameters: slow,
  async play(context) {
    void (await pick(context)).upload();
  },
};

/** A file that was not sent stays in the tray, with the reason. */
export const Failed: StoryObj = {
  tags: ['!autodocs'],
  parameters: offline,
  play: async (context) => (await pick(context, new File([], 'empty.txt'))).upload(),
};
