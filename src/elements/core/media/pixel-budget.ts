import { FILE, ITEM, type Limits } from '../../../bytes/limits.js';
import { XmppError } from '../../../error.js';
import { memoize } from '../../../utils/memoize.js';
import { type Element, rootOf } from '../../../xml/element.js';

/** Limits the total pixels of one stanza's pictures. */
export class PixelBudget {
  /** The limits of each single picture. */
  readonly limits: Limits;

  readonly #total: number;
  readonly #charges = new Set<{ key: unknown; pixels: number }>();

  constructor(limits: Limits, total = limits.pixels) {
    this.limits = limits;
    this.#total = total;
  }

  /** Throws if it does not fit. Pictures with one key count once. Returns its undo. */
  charge(key: unknown, pixels: number): () => void {
    const charge = { key, pixels };
    const distinct = new Map([...this.#charges, charge].map(({ key, pixels }) => [key, pixels]));
    if ([...distinct.values()].reduce((sum, each) => sum + each) > this.#total) {
      throw new XmppError(
        'too-large',
        `The stanza's pictures have over ${this.#total} pixels in all.`,
      );
    }
    this.#charges.add(charge);
    return () => void this.#charges.delete(charge);
  }
}

/** Twenty photos from a phone. */
const MAX_FILES_PIXELS = 250_000_000;

const createBudgets = () => ({
  inline: new PixelBudget(ITEM),
  files: new PixelBudget(FILE, MAX_FILES_PIXELS),
});

const budgets = memoize<Element, ReturnType<typeof createBudgets>>(createBudgets);

/** The budgets of all the tags that show a stanza or a branch of it. */
export const budgetsOf = (tree: Element | XmppError | undefined) =>
  tree && !(tree instanceof XmppError) ? budgets(rootOf(tree)) : createBudgets();
