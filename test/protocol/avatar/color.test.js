import { expect } from 'chai';
import { colorOf, hueOf } from '../../../src/protocol/avatar/color.js';
import { digest } from '../../helpers/pictures.js';

describe('colours', () => {
  it('XEP-0392 §5.1: take their hue from the first two bytes of the SHA-1', async () => {
    const hash = await digest('SHA-1', new TextEncoder().encode('zoë@example.net'));
    const [low, high] = [hash.slice(0, 2), hash.slice(2, 4)].map((hex) => parseInt(hex, 16));
    expect(hueOf('zoë@example.net')).to.equal(((low + 256 * high) / 65536) * 360);
  });

  it('XEP-0392 §4: have one lightness, on which white has WCAG AA contrast', () => {
    const linear = (c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
    for (let i = 0; i < 3000; i++) {
      const [r, g, b] = colorOf(`${i}`)
        .match(/\d+/g)
        .map((channel) => linear(channel / 255));
      expect(1.05 / (0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05)).to.be.within(4.5, 4.8);
    }
  });
});
