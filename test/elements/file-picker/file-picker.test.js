import { expect } from 'chai';
import '../../../src/elements/file-picker/index.js';
import { XmppError } from '../../../src/source/index.js';
import { create, mount, part, queryAll, record } from '../../helpers/page.js';
import { cameraPhoto } from '../../helpers/photos.js';
import { colorAt } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { sendKeys } from '../../support/commands.js';

const text = (name) => new File(['Scones'], name, { type: 'text/plain' });

describe('<xmpp-file-picker>', () => {
  let picker, uploads, sent, composer;
  beforeEach(() => {
    uploads = [];
    const upload = (file, options) =>
      new Promise((resolve, reject) => {
        uploads.push({
          ...options,
          file,
          reject,
          finish: () => resolve({ url: file.name, elements: [] }),
        });
      });
    picker = create('xmpp-file-picker', { source: { upload }, for: 'composer' });
    composer = mount('form', { id: 'composer' }, picker, create('textarea'));
    sent = record(composer, 'xmpp-upload');
  });

  const names = (files) => files.map(({ name }) => name);
  const sentNames = () => sent.map(({ detail }) => detail.url);
  const parts = (name) => queryAll(picker, `[part=${name}]`);

  async function add(...files) {
    picker.add(files);
    await picker.updateComplete;
  }

  /** Returns whether the event was taken. Firefox empties the clipboard of a made-up event, so the data is a property. */
  function transfer(type, files, plain = '', target = composer.lastChild) {
    const data = { files, types: files.length ? ['Files'] : [], getData: () => plain };
    const event = new Event(type, { bubbles: true, cancelable: true, composed: true });
    return !target.dispatchEvent(Object.assign(event, { clipboardData: data, dataTransfer: data }));
  }

  it('shows what was chosen, with an upright thumbnail, and uploads nothing yet', async () => {
    const changes = record(composer, 'change');
    const chosen = new DataTransfer();
    for (const file of [await cameraPhoto({ orientation: 3 }), text('a.txt')])
      chosen.items.add(file);
    const [input] = queryAll(picker, '[type=file]');
    Object.assign(input, { files: chosen.files }).dispatchEvent(new Event('change'));
    const thumbnail = await until(() => queryAll(picker, 'canvas')[0]);
    await idle();
    expect([names(picker.files), parts('name').map((name) => name.textContent)]).to.eql([
      ['IMG_1.jpg', 'a.txt'],
      ['IMG_1.jpg', 'a.txt'],
    ]);
    expect([
      colorAt(thumbnail, 0.9, 0.9),
      parts('original').length,
      uploads,
      picker.state,
      changes.length,
    ]).to.eql(['red', 1, [], 'ready', 1]);
  });

  it('cleans and scales a photo unless the user chooses the original, and passes on encrypt', async () => {
    await add(await cameraPhoto(), await cameraPhoto());
    parts('original')[1].click();
    picker.encrypt = true;
    picker.upload();
    expect(
      uploads.map(({ stripMetadata, maxSide, encrypt }) => [stripMetadata, maxSide, encrypt]),
    ).to.eql([
      [true, 1920, true],
      [undefined, undefined, true],
    ]);
  });

  it('hands files over in the order of the tray, past one that has failed or was removed', async () => {
    await add(...['a', 'b', 'c', 'd'].map(text));
    const errors = record(composer, 'xmpp-error');
    const done = picker.upload();
    picker.upload();
    uploads[3].finish();
    uploads[1].finish();
    uploads[0].onProgress({ loaded: 3, total: 6 });
    await idle();
    expect([sentNames(), uploads.length, picker.state, part(picker, 'progress').value]).to.eql([
      [],
      4,
      'uploading',
      0.5,
    ]);
    uploads[0].reject(new XmppError('timeout', 'Busy'));
    await idle();
    expect(sentNames()).to.eql(['b']);
    parts('remove')[1].click();
    await done;
    expect([sentNames(), names(picker.files), uploads[2].signal.aborted]).to.eql([
      ['b', 'd'],
      ['a'],
      true,
    ]);
    expect([picker.state, errors.length, sent[0].detail.file]).to.eql([
      'error',
      1,
      uploads[1].file,
    ]);

    (await until(() => part(picker, 'retry'))).click();
    uploads[4].finish();
    await until(() => picker.state === 'idle');
    expect([sentNames(), picker.error]).to.eql([['b', 'd', 'a'], undefined]);
  });

  for (const [error, words, canRetry] of [
    [
      new XmppError('too-large', '', { limit: 10_000_000 }),
      'The file is too large. The limit is 10 MB.',
      false,
    ],
    [
      new XmppError('forbidden', '', { text: 'Daily quota reached' }),
      'The server refused the file. (Daily quota reached)',
      true,
    ],
    [new XmppError('forbidden', '', { condition: 'no-https' }), 'no secure address', true],
    [new TypeError('Failed to fetch'), 'cannot be reached', true],
  ]) {
    it(`keeps a refused file, and says "${words}"`, async () => {
      await add(text('a'));
      const done = picker.upload();
      uploads[0].reject(error);
      await done;
      expect((await until(() => part(picker, 'error'))).textContent).to.contain(words);
      expect([names(picker.files), !!part(picker, 'retry')]).to.eql([['a'], canRetry]);
    });
  }

  it('sends a photo that cannot be cleaned only once the user has chosen the original', async () => {
    await add(new File(['?'], 'a.heic'));
    picker.upload();
    uploads[0].reject(new XmppError('unsupported-type', ''));
    await until(() => part(picker, 'error'));
    await picker.upload();
    expect(uploads).to.have.length(1);
    part(picker, 'original').click();
    picker.upload();
    expect(uploads[1].stripMetadata).to.equal(undefined);
  });

  it('refuses at once what is empty or not accepted, and says so', async () => {
    picker.accept = 'image/*, .TXT';
    const errors = record(picker, 'xmpp-error');
    await add(text('a.txt'), text('a.md'), new File([], 'empty.txt'), await cameraPhoto());
    picker.upload();
    expect([names(uploads.map(({ file }) => file)), parts('error').length]).to.eql([
      ['a.txt', 'IMG_1.jpg'],
      2,
    ]);
    expect(errors.map(({ detail }) => detail.error.code)).to.eql(['unsupported-type', 'invalid']);
    expect(() => picker.add(['a.txt'])).to.throw('list of files');
  });

  it('takes pasted and dropped files from its element, and leaves text and other elements alone', () => {
    const file = text('low tide.txt');
    const taken = [
      transfer('paste', [file]),
      transfer('paste', [file], 'low tide.txt'),
      transfer('paste', [file], 'file:///home/ada/low%20tide.txt\r\n'),
      transfer('drop', [file]),
      transfer('paste', [file], 'Look at low tide.txt'),
      transfer('paste', [], 'Tea'),
      transfer('drop', [file], '', document.body),
    ];
    expect([taken, picker.files.length]).to.eql([[true, true, true, true, false, false, false], 4]);
    expect([
      transfer('dragover', []),
      transfer('dragover', [file]),
      picker.matches(':state(dragover)'),
    ]).to.eql([false, true, true]);
    picker.remove();
    expect(transfer('drop', [file])).to.equal(false);
  });

  it('stops its uploads when it is removed but not when it is moved, and keeps the files', async () => {
    await add(text('a'), text('b'));
    const done = picker.upload();
    uploads[1].finish();
    composer.append(picker);
    await idle();
    expect(uploads[0].signal.aborted).to.equal(false);
    picker.remove();
    await done;
    expect([uploads[0].signal.aborted, names(picker.files), picker.state]).to.eql([
      true,
      ['a', 'b'],
      'ready',
    ]);
  });

  it('scrolls a long tray to the file that has failed', async () => {
    picker.style.width = '300px';
    await add(...[...'abcdefghijkl'].map(text));
    picker.upload();
    uploads[5].reject(new XmppError('timeout', ''));
    const { top, bottom } = (await until(() => part(picker, 'error'))).getBoundingClientRect();
    const tray = part(picker, 'tray').getBoundingClientRect();
    expect([top > tray.top, bottom < tray.bottom]).to.eql([true, true]);
  });

  it('keeps the focus when a file is removed by keyboard', async () => {
    await add(text('a'), text('b'));
    part(picker, 'remove').focus();
    for (const next of ['remove', 'choose']) {
      await sendKeys({ press: 'Enter' });
      await until(() => picker.shadowRoot.activeElement?.part.contains(next));
    }
    expect(picker.files).to.eql([]);
  });
});
