import { Announcer } from './avatar/announcing/announcer.js';
import { Avatars } from './avatar/avatars.js';
import { Publishing } from './avatar/publishing/publishing.js';
import { Cids } from './bob/cids.js';
import { Shares } from './bob/shares.js';
import { Discovery } from './core/discovery.js';
import type { Core } from './core/module.js';
import { Files } from './file/files.js';
import { Rooms } from './room/rooms.js';

/** The session calls the modules in this order, so each is listed after those that it uses. */
export function createModules(core: Core) {
  const { announce = true, disco } = core.options;
  const rooms = new Rooms(core);
  const avatars = new Avatars(core, rooms);
  const announcer = announce ? new Announcer(core, rooms, avatars) : undefined;
  return {
    rooms,
    shares: new Shares(core),
    cids: new Cids(core, rooms),
    avatars,
    files: new Files(core, rooms),
    discovery: disco ? new Discovery(disco === true ? {} : disco) : undefined,
    announcer,
    publishing: new Publishing(core, avatars, announcer),
  };
}

export type Modules = ReturnType<typeof createModules>;
