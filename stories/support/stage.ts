import type { StoryContext } from '@storybook/web-components-vite';
import { provideSource } from 'xmpp-elements';
import { createWorld, type World, type WorldOptions } from './world.js';

const worlds = new WeakMap<HTMLElement, World>();

/** The adapter, source and cache that serve a story. */
export const worldOf = ({ canvasElement }: Pick<StoryContext, 'canvasElement'>) =>
  worlds.get(canvasElement)!;

/**
 * Runs `setUp` once for each showing of a story, and what it returns when that showing ends.
 *
 * Storybook keeps the cleanups that `beforeEach` returns by story, and runs them whenever a render
 * of that story is given up, even under a later one that is on screen. The signal is the render's own.
 */
export function whileShown(setUp: (context: StoryContext) => () => void) {
  const seen = new WeakSet<AbortSignal>();
  return (context: StoryContext) => {
    const { abortSignal } = context;
    if (abortSignal.aborted || seen.has(abortSignal)) return;
    seen.add(abortSignal);
    abortSignal.addEventListener('abort', setUp(context));
  };
}

type WorldParameters = { world: WorldOptions };

// The `parameters` of a story whose server or host is not the usual one.
export const slow: WorldParameters = { world: { latency: 15_000 } };
export const offline: WorldParameters = { world: { online: false } };
export const trustingUploads: WorldParameters = { world: { trustsUploads: true } };
export const denying: WorldParameters = { world: { policy: () => 'deny' } };

/** Gives a story a server of its own, by its `world` parameter. A change of controls keeps it. */
export const setStage = whileShown(({ canvasElement, parameters }) => {
  const world = createWorld(parameters.world);
  const undo = provideSource(canvasElement, world.source);
  worlds.set(canvasElement, world);
  return () => {
    undo();
    world.source.dispose();
  };
});
