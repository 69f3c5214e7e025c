import { expect } from 'chai';
import '../../../src/elements/message-body/index.js';
import { hosted, message, newUrl, oob, sfs } from '../../helpers/files.js';
import { cleanUp, mount, part, queryAll, reaches } from '../../helpers/page.js';
import { blue, file as fixture, green, png, red, shows } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';
import { emulateMedia, resetMouse, sendMouse } from '../../support/commands.js';

describe('a picture in <xmpp-attachment>', () => {
  let source;
  beforeEach(() => ({ source } = connect({ policy: () => 'allow' })));
  const show = (content, name = 'xmpp-attachment') =>
    mount(name, { source, stanza: message(content) });
  const boxOf = (element) => element.getBoundingClientRect();
  const opacityOf = (element) => getComputedStyle(element).opacity;

  it('fills its tag, and shows its name, size and link only on hover or focus', async () => {
    await resetMouse();
    mount('div', { style: 'height: 50px' });
    const tag = show(oob((await hosted(await png('red', 300, 150))).url));
    await shows(tag, 'red');
    const caption = part(tag, 'caption');
    expect([tag.offsetHeight, part(tag, 'image').offsetHeight, opacityOf(caption)]).to.eql([
      150,
      150,
      '0',
    ]);
    part(tag, 'download').focus();
    await until(() => opacityOf(caption) === '1');
    part(tag, 'download').blur();
    await until(() => opacityOf(caption) === '0');
    cleanUp(resetMouse);
    await sendMouse({ type: 'move', position: [50, Math.round(boxOf(tag).top + 20)] });
    await until(() => opacityOf(caption) === '1');
  });

  it('is cropped to a readable size if it is very tall or very wide', async () => {
    for (const size of [
      [720, 9000],
      [9000, 300],
    ]) {
      const tag = show(oob((await hosted(await png('red', ...size))).url));
      tag.loading = 'eager';
      await shows(tag, 'red');
      const image = part(tag, 'image');
      expect(Math.min(image.offsetWidth, image.offsetHeight)).to.be.at.least(80);
      expect(getComputedStyle(image).objectFit).to.equal('cover');
    }
  });

  it('has its room at once the second time, if its size was not stated', async () => {
    const { url } = await hosted(await png('red', 200, 400), 'no-cors.png', 'image/png');
    const first = show(oob(url));
    await until(() => first.state === 'loaded' && first.offsetHeight === 400);
    first.remove();
    const second = show(oob(url));
    await second.updateComplete;
    expect([part(second, 'image'), second.offsetHeight]).to.eql([undefined, 400]);
  });

  it('has its description as its alt', async () => {
    const tag = show(sfs(await hosted(red), '<desc>A red square</desc>'));
    await shows(tag, 'red');
    expect(part(tag, 'image').alt).to.equal('A red square');
  });

  for (const name of ['animated.gif', 'animated.webp']) {
    it(`can be stopped and started if it is ${name}`, async () => {
      const tag = show(oob((await hosted(await fixture(name), name)).url));
      await reaches(tag, 'loaded');
      const look = () => [
        queryAll(tag, 'canvas').length,
        opacityOf(part(tag, 'image')),
        part(tag, 'pause').ariaLabel,
      ];
      for (const expected of [
        [0, '1', 'Stop the animation'],
        [1, '0', 'Play'],
        [0, '1', 'Stop the animation'],
      ]) {
        expect(look()).to.eql(expected);
        part(tag, 'pause').click();
        await tag.updateComplete;
      }
    });
  }

  it('starts still with reduced motion, and has no button if it is no animation', async function () {
    cleanUp(() => emulateMedia());
    if (!(await emulateMedia({ 'prefers-reduced-motion': 'reduce' }))) this.skip();
    const [animation, still] = [
      await hosted(await fixture('animated.gif'), 'a.gif'),
      await hosted(await fixture('still.gif'), 'a.gif'),
    ].map(({ url }) => show(oob(url)));
    await Promise.all([animation, still].map((tag) => reaches(tag, 'loaded')));
    expect([
      queryAll(animation, 'canvas').length,
      opacityOf(part(animation, 'image')),
      part(still, 'pause'),
    ]).to.eql([1, '0', undefined]);
  });

  for (const [count, rows] of [
    [2, [2]],
    [3, [1, 2]],
    [4, [2, 2]],
  ]) {
    it(`forms a grid of ${count} in a message, which does not move as they load`, async () => {
      const files = await Promise.all(
        [red, green, blue, red].slice(0, count).map((each) => hosted(each)),
      );
      const tag = show(
        [{ url: newUrl('menu.pdf') }, ...files].map(({ url }) => oob(url)).join(''),
        'xmpp-message-body',
      );
      const tiles = [...(await until(() => part(tag, 'grid'))).children];
      await Promise.all(tiles.map((tile) => tile.updateComplete));
      const before = tiles.map((tile) => boxOf(tile).toJSON());
      await Promise.all(tiles.map((tile) => reaches(tile, 'loaded')));
      expect(tiles.map((tile) => boxOf(tile).toJSON())).to.eql(before);
      const tops = [...new Set(before.map(({ top }) => top))];
      expect(tops.map((top) => before.filter((box) => box.top === top).length)).to.eql(rows);
      expect(boxOf(part(tag, 'card')).top).to.be.above(before.at(-1).bottom);
    });
  }
});
