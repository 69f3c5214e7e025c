import type { StoryContext } from '@storybook/web-components-vite';
import { provideSource } from 'xmpp-elements';
import type { SampleOptions } from './sample.js';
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

type Parameters = { world?: WorldOptions; sample?: SampleOptions };

// These `parameters` give a story a slow server, no connection, or another policy.
export const slow: Parameters = { world: { latency: 15_000 }, sample: { needsConnection: true } };
export const offline: Parameters = { world: { online: false } };
export const trustingUploads: Parameters = {
  world: { trustsUploads: true },
  sample: { policy: `({ url }) => (url?.startsWith('${location.origin}/') ? 'allow' : undefined)` },
};
export const denying: Parameters = {
  world: { policy: () => 'deny' },
  sample: { policy: "() => 'deny'", needsConnection: false },
};

// These say whether a story's code shows the same without a server.
export const connected: Parameters = { sample: { needsConnection: true } };
export const standalone: Parameters = { sample: { needsConnection: false } };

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
