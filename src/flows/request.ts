import { XmppError } from '../error.js';
import type { RequestOptions, SendingSource } from '../source/core/data-source.js';
import type { Element } from '../xml/element.js';

/** Sends an IQ through a source, which need not be able to. */
export async function request(
  source: SendingSource,
  iq: Element,
  options?: RequestOptions,
): Promise<Element> {
  if (!source.request) throw new XmppError('offline', 'The data source cannot send requests.');
  return source.request(iq, options);
}
