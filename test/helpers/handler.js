import '../../src/elements/launch-handler/index.js';
import { mount, part, record } from './page.js';
import { until } from './wait.js';
import { connect } from './wire.js';

/**
 * A launch handler on a connection whose other end is the test, with a URI open if one is given.
 * The server answers pings, and requests for `wire.roster`, by itself.
 */
export async function handlerFor(uri, { roster = '', ...options } = {}) {
  const wire = Object.assign(connect(options), { roster });
  wire.serve = (iq) => {
    if (iq.attrs.type !== 'get' || iq.attrs.to) return false;
    wire.reply(
      iq,
      iq.getChild('ping') ? '' : `<query xmlns='jabber:iq:roster'>${wire.roster}</query>`,
    );
    return true;
  };
  const tag = mount('xmpp-launch-handler', { source: wire.source });
  const [outcomes, connects, errors] = ['done', 'connect', 'error'].map((type) =>
    record(tag, `xmpp-${type}`),
  );
  await (uri ? tag.open(uri) : tag.updateComplete);
  const done = () => until(() => outcomes[0]?.detail);
  return { tag, wire, dialog: part(tag, 'dialog'), done, outcomes, connects, errors };
}
