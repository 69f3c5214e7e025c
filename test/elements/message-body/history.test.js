import { expect } from 'chai';
import '../../../src/elements/message-body/index.js';
import { create, mount } from '../../helpers/page.js';
import { until } from '../../helpers/wait.js';

const messages = (count) =>
  Array.from({ length: count }, (_, i) =>
    create('xmpp-message-body', { text: `Message ${i} has\nthree\nlines` }),
  );

async function showHistory(count) {
  const tags = messages(count);
  const style = 'height: 300px; overflow: auto; line-height: 20px';
  const list = mount('div', { style }, ...tags);
  await tags.at(-1).updateComplete;
  return { list, tags };
}

const isSkippable = (tag) => getComputedStyle(tag).contentVisibility === 'auto';

describe('a long history', () => {
  it('lays out only the messages at its two ends at once', async () => {
    const { tags } = await showHistory(500);
    expect([99, 100, 399, 400].map((i) => isSkippable(tags[i]))).to.eql([false, true, true, false]);
    expect([99, 250, 400].map((i) => tags[i].offsetHeight)).to.eql([60, 20, 60]);
    expect(tags[250].matches(':state(loaded):state(backlog)')).to.equal(true);
  });

  it('lays out a message that comes into view', async () => {
    const { tags } = await showHistory(500);
    tags[250].scrollIntoView();
    await until(() => tags[250].offsetHeight === 60);
  });

  it('lays out at once a batch of 200, and a message that is added or moved later', async () => {
    expect((await showHistory(200)).tags.filter(isSkippable)).to.eql([]);
    const { list, tags } = await showHistory(500);
    const [later] = messages(1);
    list.append(later, tags[250]);
    await later.updateComplete;
    expect([later.offsetHeight, tags[250].offsetHeight]).to.eql([60, 60]);
  });

  it("lays out a message at once if the host's style asks for that", async () => {
    const { tags } = await showHistory(500);
    tags[250].style.contentVisibility = 'visible';
    expect(tags[250].offsetHeight).to.equal(60);
  });
});
