import type { XmppError } from '../../error.js';
import type { Launch } from '../../protocol/launch/types.js';
import type { Upload } from '../../source/core/data-source.js';
import type { Element } from '../../xml/element.js';

export interface XmppEventMap {
  'xmpp-load': CustomEvent<{ element: HTMLElement }>;
  'xmpp-error': CustomEvent<{ error: XmppError; element: HTMLElement }>;
  'xmpp-publish': CustomEvent<{ hash: string }>;
  'xmpp-submit': CustomEvent<{ form: Element; waitUntil(work: Promise<unknown>): void }>;
  'xmpp-submitted': CustomEvent<{ result: Element }>;
  'xmpp-cancel': CustomEvent<null>;
  'xmpp-launch': CustomEvent<Launch>;
  'xmpp-open': CustomEvent<Launch>;
  'xmpp-connect': CustomEvent<Launch & { server?: string }>;
  'xmpp-done': CustomEvent<Launch>;
  'xmpp-complete': CustomEvent<{ node: string; result: Element }>;
  'xmpp-view': CustomEvent<{ attachment: HTMLElementTagNameMap['xmpp-attachment'] }>;
  'xmpp-upload': CustomEvent<Upload & { file: File }>;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges the two maps
  interface GlobalEventHandlersEventMap extends XmppEventMap {}
}

/** Fires an event that crosses shadow roots. Returns false if a listener cancelled it. */
export function emit<Type extends keyof XmppEventMap>(
  target: EventTarget,
  type: Type,
  detail: XmppEventMap[Type]['detail'],
  { cancelable = false } = {},
): boolean {
  const event = new CustomEvent(type, { detail, cancelable, bubbles: true, composed: true });
  return target.dispatchEvent(event);
}

/** Adds listeners, and returns the function that removes them. */
export function listen<Events extends Record<string, (event: never) => void>>(
  target: EventTarget,
  listeners: Events,
  options?: AddEventListenerOptions,
): () => void {
  const all = Object.entries(listeners) as [string, EventListener][];
  for (const [type, listener] of all) target.addEventListener(type, listener, options);
  return () =>
    all.forEach(([type, listener]) => target.removeEventListener(type, listener, options));
}
