// Helpers for play functions. Storybook's own queries do not look inside shadow roots.
import { waitFor } from 'storybook/test';

function query(root: Element, selector: string): Element | undefined {
  const below = [root.shadowRoot, root].flatMap((parent) => [...(parent?.children ?? [])]);
  for (const child of below) {
    const found = child.matches(selector) ? child : query(child, selector);
    if (found) return found;
  }
  return undefined;
}

/** Waits for a descendant that matches the selector, and returns it. */
export function find<Found extends Element = HTMLElement>(root: Element, selector: string) {
  const attempt = () => {
    const found = query(root, selector);
    if (!found) throw new Error(`Nothing matches ${selector}.`);
    return found as Found;
  };
  return waitFor(attempt, { timeout: 10_000 });
}

export async function press(root: Element, part: string) {
  (await find(root, `[part~="${part}"]`)).click();
}

export async function fill(root: Element, values: Record<string, string>) {
  for (const [name, value] of Object.entries(values)) {
    const input = await find<HTMLInputElement | HTMLTextAreaElement>(
      root,
      `:is(input, textarea)[name="${name}"]`,
    );
    input.value = value;
    input.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  }
}

/** Fills a form in, submits it, and waits until something matches `outcome`. */
export async function submit(root: Element, values: Record<string, string>, outcome: string) {
  await fill(root, values);
  await press(root, 'submit');
  await find(root, outcome);
}

export async function choose(root: Element, file: File) {
  const transfer = new DataTransfer();
  transfer.items.add(file);
  const input = await find<HTMLInputElement>(root, 'input[type="file"]');
  input.files = transfer.files;
  input.dispatchEvent(new Event('change'));
}
