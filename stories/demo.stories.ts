import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { html } from 'lit';
import { ChatApp as App } from './chat/chat-app.js';
import { define } from './chat/demo-element.js';
import { Playground as StanzaPlayground } from './chat/playground.js';
import { WireLog } from './chat/wire-log.js';
import { LiveClient } from './live/live-client.js';
import { trustingUploads, worldOf } from './support/stage.js';
import './chat/chat.css';
import './chat/inspector.css';
import './live/live.css';

define('chat-app', App);
define('wire-log', WireLog);
define('stanza-playground', StanzaPlayground);
define('live-client', LiveClient);

export default { title: 'Demo', parameters: { layout: 'fullscreen' } } satisfies Meta;

/** A chat app made of the tags, on the memory adapter. */
export const ChatApp: StoryObj = {
  name: 'Chat app',
  parameters: trustingUploads,
  render: (_, context) =>
    html`<div class="demo">
      <chat-app .world=${worldOf(context)}></chat-app>
      <aside class="inspector" aria-label="Under the hood">
        <div class="tabs" role="radiogroup" aria-label="Panel">
          <label><input type="radio" name="panel" value="wire" checked />On the wire</label>
          <label><input type="radio" name="panel" value="playground" />Playground</label>
        </div>
        <wire-log .world=${worldOf(context)}></wire-log>
        <stanza-playground></stanza-playground>
      </aside>
    </div>`,
};

export const Playground: StoryObj = {
  render: () =>
    html`<stanza-playground class="wide"></stanza-playground>
      <xmpp-viewer></xmpp-viewer>
      <xmpp-launch-handler></xmpp-launch-handler>`,
};

/** Signs in to a real server. `npm run server` starts one, and prints what to type. */
export const Live: StoryObj = { render: () => html`<live-client></live-client>` };
