import type { StoryContext } from '@storybook/web-components-vite';
import { provideSource } from 'xmpp-elements';
import { createWorld, type World, type WorldOptions } from './world.js';

const worlds = new WeakMap<HTMLElement, World>();

/** The adapter, source and cache that serve a story. */
export const worldOf = ({ canvasElement }: Pick<StoryContext, 'canvasElement'>) =>
  worlds.get(canvasElement)!;

/**
 * Runs `setUp` each time a story is shown, and the function that it returns when that showing ends.
 * A cleanup returned from `beforeEach` would not do: Storybook runs it when any render of the story
 * is aborted, even while a later one is on screen. The abort signal belongs to one render.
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

// These `parameters` give a story a slow server, no connection, or another policy.
export const slow: WorldParameters = { world: { latency: 15_000 } };
export const offline: WorldParameters = { world: { online: false } };
export const trustingUploads: WorldParameters = { world: { trustsUploads: true } };
export const denying: WorldParameters = { world: { policy: () => 'deny' } };

/** Gives a story its own server, set up by its `world` parameter. Changing a control keeps it. */
export const provideWorld = whileShown(({ canvasElement, parameters }) => {
  const world = createWorld(parameters.world);
  const undo = provideSource(canvasElement, world.source);
  worlds.set(canvasElement, world);
  return () => {
    undo();
    world.source.dispose();
  };
});
