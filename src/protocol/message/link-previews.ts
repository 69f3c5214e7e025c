import { attr, children, childText, type Element } from '../../xml/element.js';
import { cut } from '../address/display.js';
import { displayDomain } from '../address/domain.js';
import { OPEN_GRAPH, RDF } from '../core/namespaces.js';
import { withFewMarks } from '../core/text-shape.js';
import { webUrl } from '../core/url.js';
import { withoutKeys } from '../file/sources.js';
import { readUri } from '../form/media-element.js';
import { pickByLanguage } from './body.js';
import { linksIn, type RichNode } from './nodes.js';

/** The sender has written all of it but `href` and `host`, which are those of a link in the text. */
export interface LinkPreview {
  href: string;
  host: string;
  title?: string;
  description?: string;
  image?: string;
}

const MAX_PREVIEWS = 5;
const MAX_DESCRIPTIONS = 50;
const MAX_IMAGES = 8;
const MAX_TEXT_LENGTH = 300;

/** Senders give `about` any prefix, or none. */
function aboutOf(description: Element): string | undefined {
  const name = Object.keys(description.attrs).find((key) => /^([^:]+:)?about$/.test(key));
  return name && webUrl(attr(description, name))?.href;
}

/** Prefers a picture that is in the stanza, since one on the web needs consent. */
function imageOf(description: Element): string | undefined {
  const uris = children(description, 'image', OPEN_GRAPH)
    .slice(0, MAX_IMAGES)
    .map((image) => image.getText().trim())
    .filter((uri) => readUri(uri, undefined));
  return uris.find((uri) => !webUrl(uri)) ?? uris[0];
}

function readPreview(href: string, description: Element): LinkPreview {
  const text = (name: string) => {
    const full = childText(description, name, OPEN_GRAPH)?.trim();
    return full && withFewMarks(cut(withoutKeys(full), MAX_TEXT_LENGTH));
  };
  const host = displayDomain(new URL(href).hostname);
  return {
    href,
    host,
    title: text('title'),
    description: text('description'),
    image: imageOf(description),
  };
}

/** Reads the previews (XEP-0511) of the links that are in a message's text, in their order. */
export function readLinkPreviews(
  message: Element | undefined,
  nodes: RichNode[],
  language: string,
): LinkPreview[] {
  const descriptions = children(message, 'Description', RDF).slice(0, MAX_DESCRIPTIONS);
  if (!descriptions.length) return [];
  const subjects = descriptions.map(aboutOf);
  return [...new Set(nodes.flatMap(linksIn))]
    .flatMap((href) => {
      const best = pickByLanguage(
        descriptions.filter((_, i) => subjects[i] === href),
        message,
        language,
      );
      return best ? readPreview(href, best) : [];
    })
    .filter(({ title, description }) => title || description)
    .slice(0, MAX_PREVIEWS);
}
