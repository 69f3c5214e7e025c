import type { DataSource } from './data-source.js';

/** The key under which tags ask for their source, by the community context protocol. */
// A string, so that two copies of the library agree on it.
export const sourceContext = 'xmpp-source' as string & { __context__: DataSource };

interface ContextEvent extends Event {
  context: unknown;
  subscribe?: boolean;
  callback?: (source: DataSource | undefined, unsubscribe?: () => void) => void;
}

const contextEvent = (type: string, contextTarget: EventTarget, more?: Partial<ContextEvent>) =>
  Object.assign(new Event(type, { bubbles: true, composed: true }), {
    context: sourceContext,
    contextTarget,
    ...more,
  });

export const isSourceContext = (event: Event) => (event as ContextEvent).context === sourceContext;

/** Asks the providers above a node. The callback runs at once if there is one. */
export function requestSource(node: EventTarget, callback: ContextEvent['callback']) {
  node.dispatchEvent(contextEvent('context-request', node, { subscribe: true, callback }));
}

/** Serves every tag below a node, now and later. Returns the function that undoes it. */
export function provideSource(node: EventTarget, source: DataSource): () => void {
  const serve = (event: Event) => {
    if (!isSourceContext(event)) return;
    // Later providers on the same node still run, so the latest wins.
    event.stopPropagation();
    (event as ContextEvent).callback?.(source);
  };
  // Tags hear this and ask again.
  const announce = () => node.dispatchEvent(contextEvent('context-provider', node));

  node.addEventListener('context-request', serve);
  announce();
  return () => {
    node.removeEventListener('context-request', serve);
    announce();
  };
}
