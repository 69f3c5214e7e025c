import { type ContextEvent, ContextProvider, createContext } from '@lit/context';
import type { ReactiveElement } from 'lit';
import type { DataSource } from './data-source.js';

/** The key with which tags request their source, in a `context-request` event. */
// The key is a string, so that two copies of the library agree on it.
export const sourceContext = createContext<DataSource, string>('xmpp-source');

/** Serves every tag below a node, now and later. Returns the function that undoes it. */
export function provideSource(node: EventTarget, source: DataSource): () => void {
  const element = node as HTMLElement & Partial<ReactiveElement>;
  const provider = new ContextProvider(element, { context: sourceContext, initialValue: source });
  // `ContextProvider` ignores requests from its own node, which may be a tag.
  const serveNode = (event: ContextEvent<typeof sourceContext>) => {
    if (event.context !== sourceContext || event.contextTarget !== element) return;
    event.stopPropagation();
    event.callback(source);
  };
  // This fires `context-provider`, which makes the tags ask for their source again.
  const notifyTags = () => provider.hostConnected();

  element.addEventListener('context-request', serveNode as EventListener);
  notifyTags();
  return () => {
    element.removeEventListener('context-request', serveNode as EventListener);
    element.removeEventListener('context-request', provider.onContextRequest);
    element.removeEventListener('context-provider', provider.onProviderRequest);
    element.removeController?.(provider);
    notifyTags();
  };
}
