import type { Launch } from '../../protocol/launch/types.js';
import { emit } from './events.js';

/** The `href` of the link behind each launch that was offered. */
export const clickedHrefs = new WeakMap<Launch, string>();

/** Offers a click on a link to the page. Unless that takes it, the browser opens the user's client. */
export function offerLaunch(tag: EventTarget, click: MouseEvent, launch: Launch) {
  const asksTheBrowser = click.ctrlKey || click.metaKey || click.shiftKey || click.altKey;
  if (asksTheBrowser || click.defaultPrevented) return;
  const link = (click.composedPath() as Element[]).find(({ localName }) => localName === 'a');
  clickedHrefs.set(launch, link?.getAttribute('href') ?? '');
  if (!emit(tag, 'xmpp-launch', launch, { cancelable: true })) click.preventDefault();
}
