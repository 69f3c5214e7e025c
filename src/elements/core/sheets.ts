import type { CSSResult, LitElement } from 'lit';
import { memoize } from '../../utils/memoize.js';

/** A style sheet serves only the document that it was made in, and Lit makes each just once. */
const sheetsIn = memoize(({ defaultView }: Document) =>
  memoize(({ cssText }: CSSResult) => {
    const sheet = new defaultView!.CSSStyleSheet();
    sheet.replaceSync(cssText);
    return sheet;
  }),
);

/** Gives a tag its styles in the document that it is in now. */
export function adoptStyles(tag: LitElement) {
  const { ownerDocument, shadowRoot } = tag;
  const styles = (tag.constructor as typeof LitElement).elementStyles as CSSResult[];
  if (shadowRoot && ownerDocument.defaultView)
    shadowRoot.adoptedStyleSheets = styles.map(sheetsIn(ownerDocument));
}
