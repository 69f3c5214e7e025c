import { expect } from 'chai';
import '../../../src/elements/message-body/index.js';
import '../../../src/elements/viewer/index.js';
import { ContentCache } from '../../../src/source/index.js';
import {
  hosted,
  message,
  newUrl,
  oob,
  press,
  recordSaves,
  requestsFor,
  setFaults,
} from '../../helpers/files.js';
import {
  cleanUp,
  create,
  liveUrls,
  mount,
  part,
  queryAll,
  reaches,
  record,
} from '../../helpers/page.js';
import {
  blue,
  file as fixture,
  green,
  padded,
  png,
  red,
  shown,
  shows,
} from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';
import { click, resetMouse, sendKeys, sendMouse } from '../../support/commands.js';

describe('<xmpp-viewer>', () => {
  let source, viewer, policy;
  beforeEach(() => {
    policy = () => 'allow';
    // Nothing fits in this cache, so it cannot hide a second download.
    ({ source } = connect({
      cache: new ContentCache({ maxBytes: 1 }),
      policy: (request) => policy(request),
    }));
    viewer = mount('xmpp-viewer');
  });

  const attachment = ({ url }, more) =>
    create('xmpp-attachment', { source, stanza: message(oob(url)), ...more });
  const slide = () => viewer.shadowRoot.querySelector('.slide:not([inert])');
  const views = (color) =>
    until(() => slide() && shown(slide()) === color && slide().getBoundingClientRect().left === 0);
  const key = (name) => sendKeys({ press: name });
  const position = () => part(viewer, 'position').textContent;
  const zoom = () =>
    part(slide(), 'image').getBoundingClientRect().width / part(slide(), 'image').offsetWidth;

  async function gallery(pictures = [red, green, blue], more = { loading: 'eager' }) {
    const files = await Promise.all(
      pictures.map((picture, index) => hosted(picture, `${index}.png`)),
    );
    const tags = files.map((file) => attachment(file, more));
    const list = mount('div', { id: 'list', style: 'height: 200px; overflow: auto' }, ...tags);
    await Promise.all(
      (more.loading ? tags : [tags[0]]).map((tag) => until(() => /loaded|blocked/.test(tag.state))),
    );
    return { files, tags, list };
  }

  it('makes each loaded picture a button only while it is on the page', async () => {
    const { tags } = await gallery([red]);
    expect(part(tags[0], 'view').ariaLabel).to.equal('View 0.png full screen');
    viewer.remove();
    await until(() => !part(tags[0], 'view'));
    await shows(tags[0], 'red');
  });

  it('stays closed if the host cancels xmpp-view, and if it is hidden', async () => {
    const { tags } = await gallery([red]);
    const events = record(document, 'xmpp-view');
    tags[0].addEventListener('xmpp-view', (event) => event.preventDefault(), { once: true });
    await click(part(tags[0], 'image'));
    viewer.hidden = true;
    await click(part(tags[0], 'image'));
    await idle();
    expect([events.map(({ detail }) => detail.attachment), viewer.state]).to.eql([
      [tags[0], tags[0]],
      'idle',
    ]);
  });

  it('opens, steps, saves and closes by keyboard, and downloads nothing twice', async () => {
    const { files, tags } = await gallery();
    part(tags[1], 'view').focus();
    await key('Enter');
    await views('green');
    expect([
      part(viewer, 'dialog').matches(':modal'),
      position(),
      part(viewer, 'name').textContent,
    ]).to.eql([true, '2 of 3', '1.png']);
    for (const [name, color] of [
      ['ArrowRight', 'blue'],
      ['ArrowRight', 'blue'],
      ['Home', 'red'],
      ['ArrowRight', 'green'],
      ['ArrowLeft', 'red'],
    ]) {
      await key(name);
      await views(color);
    }
    for (const { url } of files) expect(await requestsFor(url)).to.have.length(1);
    const saves = recordSaves();
    await press(viewer, 'download');
    expect(await until(() => saves[0]?.name)).to.equal('0.png');
    await key('Escape');
    await until(() => viewer.state === 'idle');
    expect(tags[1].shadowRoot.activeElement).to.equal(part(tags[1], 'view'));
  });

  it('has the next picture ready in the very render that steps to it', async () => {
    viewer.open((await gallery()).tags[0]);
    await idle();
    part(viewer, 'next').click();
    await viewer.updateComplete;
    expect(shown(slide())).to.equal('green');
  });

  for (const dir of ['ltr', 'rtl']) {
    it(`follows a swipe and the arrow keys from ${dir}`, async () => {
      viewer.dir = dir;
      viewer.open((await gallery()).tags[0]);
      await views('red');
      slide().parentElement.scrollBy(dir === 'ltr' ? innerWidth : -innerWidth, 0);
      await views('green');
      await key(dir === 'ltr' ? 'ArrowRight' : 'ArrowLeft');
      await views('blue');
    });
  }

  it('zooms by keys, double click and wheel, keeps the picture on the screen, and resets on a step', async () => {
    viewer.open((await gallery([await png('red', 3000, 2000), green])).tags[0]);
    await views('red');
    const image = part(slide(), 'image');
    const middle = {
      bubbles: true,
      cancelable: true,
      clientX: innerWidth / 2,
      clientY: innerHeight / 2,
    };
    const zooms = (factor) => until(() => Math.abs(zoom() - factor) < 0.02, zoom);
    await key('+');
    await zooms(1.5);
    await key('-');
    await zooms(1);
    image.dispatchEvent(new MouseEvent('dblclick', middle));
    await zooms(2.5);
    for (let times = 0; times < 20; times++) await key('ArrowUp');
    await until(() => Math.abs(image.getBoundingClientRect().top) < 2);
    image.dispatchEvent(new WheelEvent('wheel', { ...middle, deltaY: -100 }));
    await until(() => zoom() > 2.6);
    await key('ArrowRight');
    await views('green');
    await key('ArrowLeft');
    await views('red');
    await zooms(1);
  });

  it('closes on a click beside the picture, and not on one on it', async () => {
    cleanUp(resetMouse);
    viewer.open((await gallery([await png('red', 200)])).tags[0]);
    await views('red');
    await click(part(slide(), 'image'));
    await idle();
    expect(viewer.state).to.equal('open');
    await sendMouse({ type: 'click', position: [100, innerHeight - 20] });
    await until(() => viewer.state === 'idle');
  });

  it('steps through what is in its element, also in messages, and past other files and hidden rows', async () => {
    const { tags, list } = await gallery([red, green]);
    const outside = mount('div', {}, attachment(await hosted(green))).firstChild;
    const stanza = message(oob(newUrl('menu.pdf')) + oob((await hosted(blue)).url));
    list.append(create('xmpp-message-body', { source, stanza }));
    tags[1].hidden = true;
    viewer.for = 'list';
    await idle();
    viewer.open(tags[0]);
    await key('ArrowRight');
    await views('blue');
    expect(position()).to.equal('2 of 2');
    viewer.open(outside);
    await views('green');
    expect(part(viewer, 'next').hidden).to.equal(true);
  });

  it('asks before it loads, as the tag does, and the answer counts for the tag too', async () => {
    policy = ({ url = '' }) =>
      ({ '1.png': 'ask', '2.png': 'deny' })[url.split('/').at(-1)] ?? 'allow';
    const { files, tags } = await gallery();
    viewer.open(tags[0]);
    await key('ArrowRight');
    const consent = await until(() => part(slide(), 'consent'));
    await idle();
    expect([position(), await requestsFor(files[1].url)]).to.eql(['2 of 2', []]);
    consent.focus();
    await key('Enter');
    await views('green');
    await shows(tags[1], 'green');
    expect([(await requestsFor(files[1].url)).length, await requestsFor(files[2].url)]).to.eql([
      1,
      [],
    ]);
    await key('ArrowLeft');
    await views('red');
  });

  it('says why a picture has failed, and tries again', async () => {
    const { tags, list } = await gallery([red]);
    const file = await hosted(green);
    await setFaults(file.url, { status: 503 });
    list.append(attachment(file));
    await idle();
    viewer.open(tags[0]);
    await key('ArrowRight');
    expect((await until(() => part(slide(), 'error'))).textContent).to.contain('busy');
    await setFaults(file.url);
    await press(slide(), 'retry');
    await views('green');
  });

  it('keeps a picture whose row has gone or shows another, and takes in new rows', async () => {
    const urls = liveUrls();
    const { tags, list } = await gallery([await padded(red), await padded(green), blue]);
    viewer.open(tags[1]);
    await views('green');
    tags[0].remove();
    tags[1].stanza = message(oob((await hosted(red)).url));
    list.append(attachment(await hosted(green), { loading: 'eager' }));
    await until(() => position() === '1 of 4');
    await idle();
    await views('green');
    expect(urls.has(part(slide(), 'image').src)).to.equal(true);
    await key('ArrowRight');
    await views('red');
  });

  it('holds three pictures of many, and none once it is closed', async () => {
    const pictures = await Promise.all(
      [...Array(9).keys()].map(async (index) => padded(await png('red', 300 + index))),
    );
    const urls = liveUrls();
    const { tags, files } = await gallery(pictures, { style: 'height: 2000px' });
    viewer.open(tags[0]);
    await idle();
    expect(await requestsFor(files[2].url)).to.eql([]);
    for (let step = 0; step < 7; step++) {
      await key('ArrowRight');
      await idle();
    }
    expect([position(), urls.size]).to.eql(['8 of 9', 4]);
    viewer.close();
    await until(() => urls.size === 1);
  });

  it('plays a video, and pauses it on a step', async function () {
    if (!create('video').canPlayType('video/webm')) this.skip();
    const { tags, list } = await gallery([red]);
    const tag = list.appendChild(
      attachment(await hosted(await fixture('clip.webm'), 'clip.webm', 'video/webm'), {
        loading: 'eager',
      }),
    );
    await reaches(tag, 'loaded');
    await press(tag, 'view');
    const video = await until(() => slide() && part(slide(), 'video'));
    await Object.assign(video, { muted: true, loop: true }).play();
    part(viewer, 'prev').click();
    await views('red');
    expect([video.paused, queryAll(tags[0], 'img').length]).to.eql([true, 1]);
  });

  it('goes on saving after it has closed', async () => {
    policy = () => 'ask';
    viewer.open((await gallery([red])).tags[0]);
    const saves = recordSaves();
    await press(viewer, 'download');
    viewer.close();
    expect(await until(() => saves[0]?.name)).to.equal('0.png');
  });

  it('leaves the page usable when it is removed while it is open', async () => {
    const { tags } = await gallery([red]);
    viewer.open(tags[0]);
    viewer.remove();
    const input = mount('input');
    input.focus();
    expect([viewer.state, document.activeElement]).to.eql(['idle', input]);
  });

  it('takes the focus from the consent button to the picture', async () => {
    policy = () => 'ask';
    const { tags } = await gallery([red]);
    part(tags[0], 'consent').focus();
    await key('Enter');
    await shows(tags[0], 'red');
    expect(tags[0].shadowRoot.activeElement).to.equal(part(tags[0], 'view'));
  });
});
