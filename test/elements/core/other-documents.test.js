import { expect } from 'chai';
import { provideSource } from '../../../src/index.js';
import { setStrings } from '../../../src/strings.js';
import { ADA, serveVCards } from '../../helpers/avatars.js';
import { message, oob } from '../../helpers/files.js';
import { cleanUp, create, mount, part, replace } from '../../helpers/page.js';
import { red, shows } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const HOMES = {
  'an iframe': () => mount('iframe', { width: 400, height: 300 }).contentWindow,
  'a pop-out window'() {
    const popOut = open('', '', 'popup,width=400,height=300');
    cleanUp(() => popOut?.close());
    return popOut;
  },
};

const URI = `xmpp:${ADA}?message`;
const NAMES =
  `avatar avatar-picker cid-img message-body attachment media-field data-form command launch-link
  launch-handler`.split(/\s+/);

for (const [home, makeWindow] of Object.entries(HOMES)) {
  describe(`tags in ${home}`, () => {
    let view, wire;
    beforeEach(async function () {
      view = makeWindow();
      // WebKit opens no window unless the user has asked for it.
      if (!view) this.skip();
      // Firefox replaces the first document of a new window.
      await until(() => view.document.readyState === 'complete');
      wire = connect();
      serveVCards(wire, { [ADA]: red });
      cleanUp(provideSource(view.document.body, wire.source));
    });
    function put(tag) {
      cleanUp(() => tag.remove());
      return view.document.body.appendChild(tag);
    }

    it('have their styles, whether they are new or moved, and again when moved back', async () => {
      const rules = ({ shadowRoot }) =>
        shadowRoot.adoptedStyleSheets.map(({ cssRules }) => cssRules.length);
      for (const name of NAMES) {
        const moved = mount(`xmpp-${name}`);
        const expected = rules(moved);
        expect(expected, name).not.to.eql([]);
        expect([put(create(`xmpp-${name}`)), put(moved)].map(rules), name).to.eql([
          expected,
          expected,
        ]);
        expect(rules(document.body.appendChild(moved)), name).to.eql(expected);
      }
    });

    it('show a picture from the source that is provided there', async () => {
      const tag = put(create('xmpp-avatar', { jid: ADA, name: 'Ada' }));
      await shows(tag, 'red');
      expect([part(tag, 'image').offsetWidth, part(tag, 'image').alt]).to.eql([40, 'Ada']);
    });

    it('style the tags that they render', async () => {
      const stanza = message(oob('https://files.example/notes.pdf'));
      const tag = put(create('xmpp-message-body', { stanza }));
      const link = await until(() => part(tag, 'download'));
      expect(view.getComputedStyle(link).display).to.equal('grid');
    });

    it("ask only once they are near that window's viewport", async () => {
      put(create('div', { style: 'height: calc(100vh + 230px)' }));
      const tag = put(create('xmpp-avatar', { jid: ADA }));
      await idle();
      expect(wire.sent).to.eql([]);
      tag.scrollIntoView();
      await shows(tag, 'red');
    });

    it("follow that document's language, and a source that comes later", async () => {
      setStrings('tlh', { 'picker.save': 'pol' });
      const box = put(create('div'));
      const picker = box.appendChild(create('xmpp-avatar-picker'));
      await picker.updateComplete;
      view.document.documentElement.lang = 'tlh';
      await until(() => part(picker, 'submit').textContent === 'pol');
      const other = connect();
      cleanUp(provideSource(box, other.source));
      await until(() => part(picker, 'avatar').source === other.source);
    });

    it('take a click on a link there, with its label, and copy by that window', async () => {
      const handler = put(create('xmpp-launch-handler'));
      const link = put(create('xmpp-launch-link', { href: URI, qr: true }));
      link.append(view.document.createTextNode('Write to Ada'));
      await until(() => part(link, 'link')?.querySelector('slot'));
      let copied;
      replace(view.navigator, 'clipboard', { writeText: async (text) => (copied = text) });
      part(link, 'copy').click();
      await until(() => copied === URI);
      part(link, 'link').click();
      await until(() => part(handler, 'dialog').matches(':modal'));
    });

    it('open a launch file that is dropped there', async () => {
      const handler = put(create('xmpp-launch-handler'));
      const files = [new view.File([`<jabber><chat jid='${ADA}'/></jabber>`], 'ada.xmpp')];
      view.dispatchEvent(Object.assign(new view.Event('drop'), { dataTransfer: { files } }));
      await until(() => part(handler, 'title')?.textContent.includes(ADA));
    });
  });
}
