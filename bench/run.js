// `node bench/run.js [part…]` runs all parts, or the named ones.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { DIMENSIONS, WORST } from './growth.js';
import { startPhotoHost } from './photo-host.js';
import { startRosterServer } from './roster-server.js';
import { firstScreen, MANY, samples, scroll } from './scenarios.js';
import { measureSizes } from './sizes.js';
import { openStage } from './stage.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const ms = (value) => `${Math.round(value)} ms`;
const times = (ratio) => `${ratio.toFixed(2)}×`;
const mib = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MiB`;
const growth = (bytes) => (bytes < 0 ? '' : '+') + mib(bytes);
const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const tasks = ({ longTasks }) =>
  `${longTasks.length} tasks over 50 ms${longTasks.length ? `, the longest ${ms(Math.max(...longTasks))}` : ''}`;
const all = (results, key) => results.map((result) => result[key]);
const allTasks = (results) => tasks({ longTasks: all(results, 'longTasks').flat() });
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}

/** Runs each contender once a round, so that a slow moment hits them all. One round warms up. */
async function interleave(contenders) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const result = await run();
      if (round) results[name].push(result);
    }
  }
  return results;
}

function compare(work, ours, name, theirs, more = '') {
  const ratios = ours.map((value, round) => value / theirs[round]);
  const spread = `rounds ${times(Math.min(...ratios))} to ${times(Math.max(...ratios))}`;
  row(
    work,
    ms(median(ours)) + more,
    `${name}: ${ms(median(theirs))}`,
    `${times(median(ours) / median(theirs))} (${spread})`,
  );
}

const stage = await openStage(
  'first-screen',
  'mounting',
  'scrolling',
  'files',
  'uploading',
  'photos',
  'growth',
);

const parts = {
  async roster() {
    const server = await startRosterServer();
    const run = (options) => () => firstScreen(stage, server, options);
    const { floor, tags, reloaded, floodFloor, flood } = await interleave({
      floor: run({ isFloor: true }),
      tags: run({}),
      reloaded: run({ persist: true }),
      floodFloor: run({ isFloor: true, isDuringFlood: true }),
      flood: run({ isDuringFlood: true }),
    }).finally(server.stop);
    const report = (work, ours, theirs) => {
      const most = Math.max(...ours.map(({ requests }) => requests));
      compare(
        work,
        ours.map((r) => r.ms),
        'floor',
        theirs.map((r) => r.ms),
        `, ${most} requests`,
      );
    };
    report('First screen', tags, floor);
    report('First screen, during the flood', flood, floodFloor);
    report('First screen, after a reload', reloaded, floor);
  },

  async mounting() {
    const pictures = samples(200);
    const run = (kind, count) => () => stage.run('mounting', 'mount', kind, count, pictures);
    const { tags, awesome, images, few } = await interleave({
      tags: run('xmpp-avatar', MANY),
      awesome: run('wa-avatar', MANY),
      images: run('img', MANY),
      few: run('xmpp-avatar', MANY / 10),
    });
    compare('Mounting 10,000', tags, '`wa-avatar`', awesome);
    compare('Mounting 10,000', tags, '`<img>`', images);
    compare('Ten times the tags', tags, '1,000', few);
  },

  async presences() {
    const run = (count) => () => stage.run('mounting', 'hear', count);
    const { many, few } = await interleave({ many: run(100_000), few: run(10_000) });
    compare('Ten times the presences', many, '10,000', few);
  },

  async scrolling() {
    const flung = await scroll(stage, 'fling');
    row('Flinging past 10,000', `${flung.flungPast} requests for rows between`, '', tasks(flung));
    const read = await scroll(stage, 'readThrough');
    const held = `cache ${mib(read.cacheBytes)}, heap and buffers ${growth(read.heapGrowth)}`;
    row('Reading through 10,000', held, `fetched: ${mib(read.requests * 8000)}`, tasks(read));
  },

  async history() {
    const run = (kind) => () => stage.run('files', 'history', kind, 5000);
    const { tags, plain } = await interleave({ tags: run('xmpp-message-body'), plain: run('p') });
    compare('A history of 5,000 messages', tags, '`<p>`', plain);
  },

  async eightTimes() {
    const jobs = {
      'Eight times the messages with photos': ['files', 'photoHistory'],
      'Eight times the occupants': ['mounting', 'hearRoom'],
    };
    for (const [work, job] of Object.entries(jobs)) {
      const run = (count) => () => stage.run(...job, count);
      const { many, few } = await interleave({ many: run(4000), few: run(500) });
      compare(work, many, '500', few);
    }
  },

  async photos() {
    const host = await startPhotoHost(stage);
    try {
      const run = (name) => () => stage.run('files', name, host.large);
      const { tag, bare } = await interleave({ tag: run('photo'), bare: run('barePhoto') });
      compare(
        `A photo of ${mib(host.large.size)}`,
        tag.map((r) => r.ms),
        'bare script',
        bare,
      );
      const requests = host.asked.filter((url) => url.endsWith('?again')).length;
      const atOnce = tag.filter(({ isAtOnce }) => isAtOnce).length;
      row(
        'The same file again',
        `${requests} requests`,
        '',
        `in the first paint in ${atOnce} of ${ROUNDS} rounds`,
      );
    } finally {
      host.stop();
    }
  },

  async albums() {
    const host = await startPhotoHost(stage);
    const report = async (work, name, ...args) => {
      const ours = await stage.run('files', name, ...args);
      const bare = await stage.run(
        'files',
        `bare${name[0].toUpperCase()}${name.slice(1)}`,
        ...args,
      );
      const held = ({ heapGrowth, peak }) => `heap ${growth(heapGrowth)}, peak ${growth(peak)}`;
      row(work, held(ours), `bare script: ${held(bare)}`, ours.result);
    };
    try {
      for (const count of [200, 2000])
        await report(`Reading through ${count} photos`, 'scrollPhotos', host.album(count));
      await report('Playing 30 encrypted videos', 'playVideos', host.origin, 30);
    } finally {
      host.stop();
    }
  },

  async uploading() {
    const host = await startPhotoHost(stage);
    const folder = mkdtempSync(join(tmpdir(), 'xmpp-elements-'));
    const run = (name, megabytes) => {
      const path = join(folder, `${megabytes}.bin`);
      writeFileSync(path, randomBytes(megabytes * 1e6));
      return () => stage.runWithFile(path, 'uploading', name, `${host.origin}/slot`);
    };
    try {
      const { ours, bare, small } = await interleave({
        ours: run('upload', 100),
        bare: run('bareUpload', 100),
        small: run('upload', 10),
      });
      compare(
        'Uploading 100 MB',
        all(ours, 'ms'),
        'bare script',
        all(bare, 'ms'),
        `, ${allTasks(ours)}`,
      );
      const peak = (results) => growth(median(all(results, 'peak')));
      row('Its memory', peak(ours), `bare script: ${peak(bare)}`, `for 10 MB: ${peak(small)}`);
    } finally {
      host.stop();
      rmSync(folder, { recursive: true });
    }
  },

  async gallery() {
    const host = await startPhotoHost(stage);
    const folder = mkdtempSync(join(tmpdir(), 'xmpp-elements-'));
    const path = join(folder, 'photo.jpg');
    writeFileSync(path, host.camera);
    const run = (name, ...args) => stage.runWithFile(path, 'photos', name, ...args);
    const peak = async (...args) => `peak ${growth((await run(...args)).peak)}`;
    const slot = `${host.origin}/slot`;
    try {
      const { ours, bare } = await interleave({
        ours: () => run('prepare', slot),
        bare: () => run('barePrepare'),
      });
      compare('Preparing a photo', all(ours, 'ms'), 'bare script', all(bare, 'ms'));
      row('Its long tasks', allTasks(ours), `bare script: ${allTasks(bare)}`, '');
      row(
        'Picking and sending 20',
        await peak('pick', slot, 20),
        `bare script: ${await peak('barePick', slot, 20)}`,
        `for 3: ${await peak('pick', slot, 3)}`,
      );
      row(
        'Viewing 100',
        await peak('view', host.origin, 100),
        `bare script: ${await peak('bareView', host.origin, 100)}`,
        `for 25: ${await peak('view', host.origin, 25)}`,
      );
    } finally {
      host.stop();
      rmSync(folder, { recursive: true });
    }
  },

  async sizes() {
    const byBundler = ({ vite, esbuild }) => `Vite: ${kB(vite)}, esbuild: ${kB(esbuild)}`;
    const { avatar, start, bundle } = await measureSizes(process.cwd());
    row('The avatar alone, at start', byBundler(avatar), 'limit: 38 kB', '');
    row('Avatar, source and xmpp.js adapter, at start', byBundler(start), 'limit: 55 kB', '');
    row('The one-file bundle', kB(bundle), '', '');
  },

  async growth() {
    heading('One stanza with more', 'One times', 'Ten times', 'Growth');
    for (const [name, [tag, make, count]] of Object.entries(DIMENSIONS)) {
      const [one, ten] = [
        await cost(tag, make(count), make(1)),
        await cost(tag, make(10 * count), make(1)),
      ];
      row(name, `${count}: ${one.text}`, `${10 * count}: ${ten.text}`, times(ten.ms / one.ms));
    }
  },

  async worst() {
    heading('The worst stanzas', 'Size', 'Cost', 'State');
    for (const [name, [tag, make]] of Object.entries(WORST)) {
      const stanza = make();
      const { text, outcome } = await cost(tag, stanza, '<message><body>Hi</body></message>');
      row(name, `${Math.round(Buffer.byteLength(stanza) / 1024)} KiB`, text, outcome);
    }
  },
};

const GROWTH_ROUNDS = Math.min(ROUNDS, 3);

async function cost(tag, stanza, warmUp) {
  const results = [];
  while (results.length < GROWTH_ROUNDS)
    results.push(await stage.run('growth', 'cost', tag, stanza, warmUp));
  const [time, bytes] = ['ms', 'bytes'].map((key) => median(results.map((result) => result[key])));
  return { ms: time, text: `${ms(time)}, ${mib(bytes)}`, outcome: results[0].outcome };
}

try {
  const machine = `${cpus().length} × ${cpus()[0].model}`;
  console.log(`${await stage.browser.version()} on ${machine}; medians of ${ROUNDS} rounds`);
  heading('Work', 'xmpp-elements', 'Beside', 'Result');
  const chosen = process.argv.slice(2);
  for (const name of chosen.length ? chosen : Object.keys(parts)) await parts[name]();
} finally {
  await stage.close();
}
