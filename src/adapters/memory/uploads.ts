import xml from '@xmpp/xml';
import { DATA_FORM, DISCO_INFO, DISCO_ITEMS, UPLOAD } from '../../protocol/core/namespaces.js';
import { errorElement } from '../../protocol/core/stanza.js';
import type { Transport } from '../../source/core/transport.js';
import { put } from '../../source/core/transport-put.js';
import { randomId } from '../../utils/strings.js';
import { attr, type Element, is } from '../../xml/element.js';

/** An upload service (XEP-0363) and its web host, which keep their files in the page. */
export class Uploads {
  readonly #domain: string;
  readonly #jid: string;
  readonly #maxSize: number;
  /** The files by URL. A slot's entry is undefined until its file is uploaded. */
  readonly #files = new Map<string, Blob | undefined>();

  constructor(domain: string, maxSize: number) {
    this.#domain = domain;
    this.#jid = `upload.${domain}`;
    this.#maxSize = maxSize;
  }

  /** Serves this host's URLs, and leaves all others to the web. */
  wrapTransport(web: Transport): Transport {
    const files = this.#files;
    return {
      fetch: async (url, init) => {
        const file = files.get(url);
        // Node's `Response` cannot take the Blob of a simulated page, such as jsdom's.
        return file ? new Response(new Uint8Array(await file.arrayBuffer())) : web.fetch(url, init);
      },
      put: async (slot, file, options) => {
        if (!files.has(slot.put.href)) return put(slot, file, options);
        files.set(slot.put.href, file);
        return { status: 201 };
      },
      isDirect: (url) => !files.get(url) && web.isDirect(url),
    };
  }

  /** Returns the URL of a new slot. */
  add(name: string, file?: Blob): string {
    const { href } = new URL(`https://${this.#jid}/${randomId()}/${encodeURIComponent(name)}`);
    this.#files.set(href, file);
    return href;
  }

  /** Returns the reply's content, or undefined if the request is not for this service. */
  answer(payload: Element, to: string): Element | undefined {
    if (!this.#maxSize) return undefined;
    if (to === this.#domain && is(payload, 'query', DISCO_ITEMS))
      return xml('query', { xmlns: DISCO_ITEMS }, xml('item', { jid: this.#jid }));
    if (to !== this.#jid) return undefined;
    if (is(payload, 'query', DISCO_INFO)) return this.#info();
    if (!is(payload, 'request', UPLOAD)) return undefined;
    if (Number(attr(payload, 'size')) > this.#maxSize) return this.#tooLarge();
    const url = this.add(attr(payload, 'filename') ?? '');
    return xml('slot', { xmlns: UPLOAD }, xml('put', { url }), xml('get', { url }));
  }

  #info(): Element {
    const field = (name: string, value: string) =>
      xml('field', { var: name }, xml('value', {}, value));
    const fields = [field('FORM_TYPE', UPLOAD), field('max-file-size', `${this.#maxSize}`)];
    return xml(
      'query',
      { xmlns: DISCO_INFO },
      xml('identity', { category: 'store', type: 'file' }),
      xml('feature', { var: UPLOAD }),
      xml('x', { xmlns: DATA_FORM, type: 'result' }, ...fields),
    );
  }

  #tooLarge(): Element {
    const error = errorElement('modify', 'not-acceptable');
    const limit = xml('max-file-size', {}, `${this.#maxSize}`);
    error.append(xml('file-too-large', { xmlns: UPLOAD }, limit));
    return error;
  }
}
