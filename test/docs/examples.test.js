// Runs the examples of the pages on data sources, files, forms, stickers and security.
import xml from '@xmpp/xml';
import { expect } from 'chai';
import { contactsPolicy } from '../../examples/contacts-policy.js';
import { restSource } from '../../examples/rest-source.js';
import { editRoom } from '../../examples/room-settings.js';
import { sendFile } from '../../examples/send-file.js';
import { sendSticker } from '../../examples/send-sticker.js';
import { memoryAdapter } from '../../src/adapters/memory/index.js';
import { XmppSource } from '../../src/index.js';
import { ADA, avatar } from '../helpers/avatars.js';
import { mount, queryAll, reaches, replace } from '../helpers/page.js';
import { blue, red, shown, shows } from '../helpers/pictures.js';
import { until } from '../helpers/wait.js';
import { connect } from '../helpers/wire.js';

describe('the examples in the docs', () => {
  it('take pictures from a REST API', async () => {
    const api = `${location.origin}/api`;
    const isAda = (url) => url === `${api}/avatars/ada%40example.org`;
    replace(
      window,
      'fetch',
      async (url) => new Response(red.blob, { status: isAda(url) ? 200 : 404 }),
    );
    const source = restSource(api);
    await shows(avatar({ source }), 'red');
    await reaches(avatar({ source }, 'bo@example.org'), 'empty');
    expect((await source.resolveCid({ cid: 'a@b' })).href).to.equal(`${api}/data/a%40b`);
  });

  it('send a sticker that another page shows', async () => {
    const wire = connect();
    await sendSticker(wire.source, ADA, red.blob, 'A red spot');
    const body = mount('xmpp-message-body', { stanza: wire.sent[0].toString() });
    await shows(await until(() => queryAll(body, 'xmpp-cid-img')[0]), 'red');
  });

  it('send a file that shows at once', async () => {
    const [source, bar] = [new XmppSource(memoryAdapter()), document.createElement('progress')];
    const stanza = await sendFile(source, ADA, blue.blob, bar);
    const body = mount('xmpp-message-body', { source, stanza });
    await until(() => shown(body) === 'blue');
    expect(bar.value).to.equal(1);
  });

  it("save a room's settings", async () => {
    const reply = '<x xmlns="jabber:x:data" type="form"><field var="name"/></x>';
    const sent = [];
    const source = { request: async (iq) => sent.push(iq) && reply };
    const form = mount('xmpp-data-form');
    await editRoom(source, form, 'tea@rooms.example.org');
    (await until(() => queryAll(form, 'input')[0])).value = 'Tea';
    queryAll(form, '[part=submit]')[0].click();
    const saved = await until(() => sent[1]);
    expect(saved.attrs).to.eql({ type: 'set', to: 'tea@rooms.example.org' });
    expect(`${saved.getChild('query').getChild('x')}`).to.contain('<value>Tea</value>');
    await reaches(form, 'submitted');
  });

  it('ask about strangers and the web', async () => {
    const policy = contactsPolicy(new Set([ADA]));
    const { source } = connect({ policy });
    source.keepContent(xml('data', { xmlns: 'urn:xmpp:bob', cid: red.cid }, red.base64));
    const image = (from) => mount('xmpp-cid-img', { source, cid: red.cid, from });
    await Promise.all([
      shows(image(`${ADA}/desk`), 'red'),
      reaches(image('eve@example.org/a'), 'blocked'),
    ]);
    const urls = ['https://upload.example.org/a', 'https://example.org/a'];
    expect(urls.map((url) => policy({ from: ADA, url }))).to.eql(['allow', 'ask']);
  });
});
