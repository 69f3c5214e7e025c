// Runs in the page: Converse as it comes from npm, with the library in one plugin.
import { converseAdapter } from '../../src/adapters/converse.js';
import { provideSource, XmppSource } from '../../src/index.js';

const { default: converse } = await import(`${location.origin}/converse/converse.min.js`);

converse.plugins.add('xmpp-elements', {
  initialize() {
    const source = new XmppSource(converseAdapter(this._converse));
    provideSource(document.body, source);
    Object.assign(window, { source, app: this._converse });
  },
});

converse.initialize({
  ...JSON.parse(new URLSearchParams(location.search).get('settings')),
  assets_path: '/converse/',
  auto_login: true,
  auto_reconnect: true,
  discover_connection_methods: false,
  i18n: 'en',
  whitelisted_plugins: ['xmpp-elements'],
});
