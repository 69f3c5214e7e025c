import { expect } from 'chai';
import '../../../src/elements/avatar-picker/index.js';
import { connectAccount } from '../../helpers/account.js';
import { photo, ROOM } from '../../helpers/avatars.js';
import { mount, part, reaches, record } from '../../helpers/page.js';
import { scrambleCanvas } from '../../helpers/photos.js';
import { blue, colorAt, file, png, red, shows } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { sendKeys, sendMouse } from '../../support/commands.js';

/** Red, green and blue squares in a row. */
const stripes = await png(
  (context) => {
    ['#f00', '#0f0', '#00f'].forEach((color, i) => {
      context.fillStyle = color;
      context.fillRect(100 * i, 0, 100, 100);
    });
  },
  300,
  100,
);

function transferOf({ blob }) {
  const transfer = new DataTransfer();
  transfer.items.add(new File([blob], 'photo'));
  return transfer;
}

describe('<xmpp-avatar-picker>', () => {
  let account, picker;
  beforeEach(async () => {
    account = connectAccount({ vCard: photo(red) });
    picker = mount('xmpp-avatar-picker', { source: account.source });
    await picker.updateComplete;
  });

  function choose(picture) {
    const input = picker.shadowRoot.querySelector('input[type=file]');
    input.files = transferOf(picture).files;
    input.dispatchEvent(new Event('change'));
  }
  async function edit(picture) {
    choose(picture);
    await reaches(picker, 'editing');
  }
  async function save() {
    const events = record(picker, 'xmpp-publish');
    part(picker, 'submit').click();
    await until(() => events.length);
    const stored = await account.picture();
    expect(events[0].detail.hash).to.equal(stored.hash);
    return stored.image;
  }
  const previewed = (x) => colorAt(part(picker, 'preview'), x);

  it('does not open a photo that was still being read when its jid changed', async () => {
    choose(blue);
    picker.jid = ROOM;
    await idle();
    expect([picker.state, part(picker, 'preview')]).to.eql(['idle', undefined]);
  });

  it('publishes no noise from a canvas, says why, and keeps the crop', async () => {
    await edit(blue);
    scrambleCanvas();
    part(picker, 'submit').click();
    expect((await until(() => part(picker, 'error'))).textContent).to.contain(
      'Allow canvas access',
    );
    expect([account.sets(), !!part(picker, 'crop')]).to.eql([[], true]);
  });

  describe('when another account signs in', () => {
    function switchAccount() {
      account.vCard = '<vCard xmlns="vcard-temp"/>';
      account.listener.offline();
      account.listener.online('bo@example.org/web');
    }

    it('clears the “saved” notice, and hides Remove if that account has no picture', async () => {
      await edit(blue);
      await save();
      await until(() => part(picker, 'status'));
      expect(part(picker, 'remove').checkVisibility()).to.equal(true);
      switchAccount();
      await until(() => !part(picker, 'remove').checkVisibility());
      expect(part(picker, 'status')).to.equal(undefined);
    });

    it('drops the chosen photo, but keeps it on a mere reconnection', async () => {
      await edit(blue);
      account.listener.offline();
      account.listener.online('me@example.org/other');
      await picker.updateComplete;
      expect(picker.state).to.equal('editing');
      switchAccount();
      await reaches(picker, 'idle');
    });

    it('does not publish to it a photo that was being saved for the previous account', async () => {
      await edit(blue);
      part(picker, 'submit').click();
      switchAccount();
      await idle();
      expect([account.sets(), picker.state, part(picker, 'status')]).to.eql([
        [],
        'idle',
        undefined,
      ]);
    });
  });

  it('moves the focus to the file input when the Remove button disappears', async () => {
    await shows(part(picker, 'avatar'), 'red');
    part(picker, 'remove').focus();
    part(picker, 'remove').click();
    await until(() => part(picker, 'remove').hidden);
    expect(picker.shadowRoot.activeElement.type).to.equal('file');
  });

  it('shows the current picture, and previews and publishes a new one’s middle', async () => {
    await shows(part(picker, 'avatar'), 'red');
    await edit(stripes);
    expect([previewed(), account.sets()]).to.eql(['green', []]);
    expect(colorAt(await save())).to.equal('green');
    await shows(await until(() => part(picker, 'avatar')), 'green');
  });

  for (const [type, property] of [
    ['drop', 'dataTransfer'],
    ['paste', 'clipboardData'],
  ]) {
    it(`opens a photo from a ${type}`, async () => {
      const event = new Event(type, { bubbles: true, composed: true, cancelable: true });
      part(picker, 'zone').dispatchEvent(Object.assign(event, { [property]: transferOf(blue) }));
      await reaches(picker, 'editing');
      expect([previewed(), event.defaultPrevented]).to.eql(['blue', true]);
    });
  }

  it('moves and zooms by keyboard, and never past the edge', async () => {
    await edit(stripes);
    part(picker, 'crop').focus();
    for (let i = 0; i < 25; i++) await sendKeys({ press: 'ArrowLeft' });
    await sendKeys({ type: '++' });
    expect(part(picker, 'zoom').valueAsNumber).to.be.closeTo(1.32, 0.05);
    const image = await save();
    expect([colorAt(image, 0), colorAt(image, 0.95)]).to.eql(['blue', 'blue']);
  }).timeout(30_000);

  it('moves by mouse', async () => {
    await edit(stripes);
    const { x, y, width } = part(picker, 'crop').getBoundingClientRect();
    const at = (share) => ({ type: 'move', position: [x + share * width, y + 30].map(Math.round) });
    for (const step of [at(0.1), { type: 'down' }, at(0.9), { type: 'up' }]) await sendMouse(step);
    await until(() => previewed() === 'red');
  });

  it('zooms by a pinch, the wheel and the slider', async () => {
    await edit(stripes);
    const [crop, zoom] = [part(picker, 'crop'), part(picker, 'zoom')];
    const touch = (type, pointerId, clientX) =>
      crop.dispatchEvent(new PointerEvent(type, { pointerId, clientX, pointerType: 'touch' }));
    touch('pointerdown', 1, 100);
    touch('pointerdown', 2, 150);
    touch('pointermove', 2, 200);
    await picker.updateComplete;
    expect(zoom.valueAsNumber).to.equal(2);
    crop.dispatchEvent(new WheelEvent('wheel', { deltaY: -100 }));
    await picker.updateComplete;
    expect(zoom.valueAsNumber).to.be.closeTo(2.3, 0.01);
    Object.assign(zoom, { value: 5 }).dispatchEvent(new Event('input'));
    expect((await save()).width).to.equal(32);
  });

  it('shows progress, then a refusal, and keeps the crop for another try', async () => {
    await edit(blue);
    account.refuseWith = (iq) => iq.attrs.type === 'set';
    part(picker, 'submit').click();
    part(picker, 'submit').click();
    const set = await until(() => account.sets()[0]);
    expect(part(picker, 'status').querySelector('progress')).to.not.equal(null);
    account.refuse(set, 'not-acceptable');
    await reaches(picker, 'error');
    expect(part(picker, 'error').textContent).to.contain('not changed');
    account.refuseWith = undefined;
    expect(colorAt(await save())).to.equal('blue');
    expect(account.sets()).to.have.length(2);
  });

  it('removes the picture', async () => {
    part(picker, 'remove').click();
    await reaches(part(picker, 'avatar'), 'empty');
    expect(account.vCard).to.not.contain('PHOTO');
  });

  it("sets a room's picture", async () => {
    const room =
      "<query xmlns='http://jabber.org/protocol/disco#info'>" +
      "<identity category='conference' type='text'/></query>";
    account.refuseWith = (iq) => iq.getChild('query') && !account.reply(iq, room);
    picker.jid = ROOM;
    await edit(blue);
    await save();
    expect(account.sets()[0].attrs.to).to.equal(ROOM);
  });

  it('says that a file is not a picture', async () => {
    const errors = record(picker, 'xmpp-error');
    choose({ blob: new Blob(['%PDF-1.7']) });
    await reaches(picker, 'error');
    expect(part(picker, 'error').textContent).to.contain('not a picture');
    expect(errors[0].detail.error.code).to.equal('unsupported-type');
  });

  it('says what to do about a drawing that is too complex', async () => {
    const shapes = "<circle r='9'/>".repeat(9000);
    choose({ blob: new Blob([`<svg xmlns='http://www.w3.org/2000/svg'>${shapes}</svg>`]) });
    await reaches(picker, 'error');
    expect(part(picker, 'error').textContent).to.contain('Save it as PNG');
  });

  it('says that the browser cannot read a HEIC', async () => {
    // The file is truncated, since some browsers do read the format.
    choose({ blob: (await file('photo.heic')).blob.slice(0, 64) });
    await reaches(picker, 'error');
    expect(part(picker, 'error').textContent).to.contain('HEIC');
  });
});
