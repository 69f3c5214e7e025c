import { type ContextEvent, ContextProvider, createContext } from '@lit/context';
import type { ReactiveElement } from 'lit';
import type { DataSource } from './data-source.js';

/** The key under which tags ask for their source, by the community context protocol. */
// The key is a string, so that two copies of the library agree on it.
export const sourceContext = createContext<DataSource, string>('xmpp-source');

/** Serves every tag below a node, now and later. Returns the function that undoes it. */
export function provideSource(node: EventTarget, source: DataSource): () => void {
  const host = node as HTMLElement & Partial<ReactiveElement>;
  const provider = new ContextProvider(host, { context: sourceContext, initialValue: source });
  // `ContextProvider` ignores requests from its own node, which may be a tag.
  const serveNode = (event: ContextEvent<typeof sourceContext>) => {
    if (event.context !== sourceContext || event.contextTarget !== host) return;
    event.stopPropagation();
    event.callback(source);
  };
  // This fires `context-provider`, which makes the tags ask for their source again.
  const announce = () => provider.hostConnected();

  host.addEventListener('context-request', serveNode as EventListener);
  announce();
  return () => {
    host.removeEventListener('context-request', serveNode as EventListener);
    host.removeEventListener('context-request', provider.onContextRequest);
    host.removeEventListener('context-provider', provider.onProviderRequest);
    host.removeController?.(provider);
    announce();
  };
}
