import { provideSource } from 'xmpp-elements';
import { createWorld } from './world.js';

const worlds = new WeakMap();

/** The adapter, source and cache that serve a story. */
export const worldOf = ({ canvasElement }) => worlds.get(canvasElement);

/** Gives a story a server of its own, by its `world` parameter. A change of controls keeps it. */
export function setStage({ canvasElement, parameters }) {
  if (worlds.has(canvasElement)) return undefined;
  const world = createWorld(parameters.world);
  const undo = provideSource(canvasElement, world.source);
  worlds.set(canvasElement, world);
  return () => {
    worlds.delete(canvasElement);
    undo();
    world.source.dispose();
  };
}
