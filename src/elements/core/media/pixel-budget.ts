import { MAX_ITEM_PIXELS } from '../../../bytes/limits.js';
import { XmppError } from '../../../error.js';
import { memoized } from '../../../protocol/core/memoized.js';
import { type Element, rootOf } from '../../../xml/element.js';

/** What the pictures of one stanza may take between them once they are decoded. */
export class PixelBudget {
  readonly #charges = new Set<{ key: unknown; pixels: number }>();

  /** Throws if it does not fit. Pictures with one key are decoded once. Returns the refund. */
  charge(key: unknown, pixels: number): () => void {
    const charge = { key, pixels };
    const distinct = new Map([...this.#charges, charge].map(({ key, pixels }) => [key, pixels]));
    if ([...distinct.values()].reduce((sum, each) => sum + each) > MAX_ITEM_PIXELS) {
      throw new XmppError(
        'too-large',
        'The pictures of this stanza have over 4096 × 4096 pixels in all.',
      );
    }
    this.#charges.add(charge);
    return () => void this.#charges.delete(charge);
  }
}

const budgets = memoized<Element, PixelBudget>(() => new PixelBudget());

/** The one budget of all the tags that show a stanza or a branch of it. */
export const budgetOf = (tree: Element | XmppError | undefined) =>
  tree && !(tree instanceof XmppError) ? budgets(rootOf(tree)) : new PixelBudget();
