import { avatar, connect, vCard } from './in-memory.js';
import { fired, mountRows, paint, pause, watchLongTasks } from './timing.js';

const ROW = 40;

/** A roster whose server gives each contact a picture of their own. */
function roster(count, base64) {
  const asked = [];
  const connection = connect(({ attrs: { id, to } }) => {
    asked.push(parseInt(to.slice(1)));
    const own = btoa(atob(base64).slice(0, -to.length) + to);
    setTimeout(() => connection.receive(vCard(to, own, id)), 5);
  });
  const tags = mountRows(count, avatar);
  const loaded = (row) => tags[row].state === 'loaded' || fired(tags[row], 'xmpp-load');
  return { asked, loaded, cache: connection.cache };
}

/** Flings from the top to the end, ten screens a frame, and counts the requests for rows between. */
export async function fling(count, base64) {
  const { asked, loaded } = roster(count, base64);
  await loaded(0);
  await pause(300);
  const longTasks = watchLongTasks();
  for (let row = 0; row <= count; row += 200) {
    scrollTo(0, row * ROW);
    await paint();
  }
  await loaded(count - 1);
  return { flungPast: asked.filter((row) => row > 30 && row < count - 30).length, longTasks };
}

/** Stops at every screen until its pictures show, and weighs what is held in the end. */
export async function readThrough(count, base64) {
  const { asked, loaded, cache } = roster(count, base64);
  await loaded(0);
  await pause(300);
  const heapBefore = await window.liveHeap();
  const longTasks = watchLongTasks();
  for (let row = 0; row < count; row += 25) {
    scrollTo(0, row * ROW);
    await loaded(Math.min(row + 19, count - 1));
  }
  const tasks = [...longTasks];
  return {
    requests: asked.length,
    cacheBytes: cache.stats.bytes,
    heapGrowth: (await window.liveHeap()) - heapBefore,
    longTasks: tasks,
  };
}
