export { converseAdapter } from './adapters/converse.js';
export { stanzaAdapter } from './adapters/stanza.js';
export { stropheAdapter } from './adapters/strophe.js';
export { xmppJsAdapter } from './adapters/xmpp-js.js';
export * from './index.js';
export * from './launch.js';
