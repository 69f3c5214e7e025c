import type { Meta, StoryContext, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import type { XmppAttachment, XmppViewer } from 'xmpp-elements';
import { urlOf } from '../support/files.js';
import { find } from '../support/play.js';
import { trustingUploads } from '../support/stage.js';

const FILES = ['balloon.jpg', 'lighthouse.jpg', 'camp.jpg', 'ball.webm'];

export default {
  title: 'Tags/xmpp-viewer',
  component: 'xmpp-viewer',
  tags: ['autodocs'],
  render: () =>
    html`<div id="album" class="row gallery">
        ${FILES.map((name) => html`<xmpp-attachment src=${urlOf(name)}></xmpp-attachment>`)}
      </div>
      <xmpp-viewer for="album"></xmpp-viewer>`,
} satisfies Meta;

const opening =
  (position: number, selector: string) =>
  async ({ canvasElement }: StoryContext) => {
    const viewer = await find<XmppViewer>(canvasElement, 'xmpp-viewer');
    viewer.open(
      await find<XmppAttachment>(canvasElement, `xmpp-attachment:nth-of-type(${position})`),
    );
    await find(viewer, selector);
  };

/** Press a picture. Swipe or use the arrow keys to step, and pinch, scroll or double-click to zoom. */
export const Gallery: StoryObj = { parameters: trustingUploads };

export const Open: StoryObj = { ...Gallery, tags: ['!autodocs'], play: opening(2, '[part=image]') };

export const Video: StoryObj = { ...Gallery, tags: ['!autodocs'], play: opening(4, 'video') };

/** The viewer obeys the policy as the attachment does. */
export const BeforeConsent: StoryObj = { tags: ['!autodocs'], play: opening(1, '[part=consent]') };
