import { expect } from 'chai';
import '../../../src/elements/launch-handler/index.js';
import { create, mount, part } from '../../helpers/page.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const URI = 'xmpp:ada@example.org?message';

const WAYS_TO_HIDE = {
  'a hidden ancestor': ['div', (box, isHidden) => (box.hidden = isHidden)],
  'closed details': ['details', (box, isHidden) => (box.open = !isHidden)],
};

function isUsable(button) {
  button.focus();
  return document.activeElement === button;
}

for (const [way, [name, hide]] of Object.entries(WAYS_TO_HIDE)) {
  describe(`<xmpp-launch-handler> under ${way}`, () => {
    let tag, box, button;
    beforeEach(() => {
      tag = create('xmpp-launch-handler', { source: connect().source });
      [box, button] = [mount(name, {}, tag), mount('button')];
    });

    it('leaves the page usable, and shows its dialog once it can', async () => {
      hide(box, true);
      await tag.open(URI);
      expect(isUsable(button)).to.equal(true);
      await idle();
      hide(box, false);
      await until(() => part(tag, 'dialog').matches(':modal'));
      expect(tag.shadowRoot.activeElement).not.to.equal(null);
    });

    it('unblocks the page if it is hidden while its dialog is open', async () => {
      hide(box, false);
      await tag.open(URI);
      await idle();
      expect(isUsable(button)).to.equal(false);
      hide(box, true);
      await until(() => isUsable(button));
    });
  });
}

describe('<xmpp-launch-handler> under an ancestor that is invisible and takes no clicks', () => {
  it('shows a dialog that is visible and clickable', async () => {
    const tag = create('xmpp-launch-handler', { source: connect().source });
    mount('div', { style: 'visibility: hidden; pointer-events: none' }, tag);
    await tag.open(URI);
    const { visibility, pointerEvents } = getComputedStyle(part(tag, 'dialog'));
    expect([visibility, pointerEvents]).to.eql(['visible', 'auto']);
  });
});
