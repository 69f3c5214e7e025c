// What play functions do. Storybook's own queries stop at a shadow root.
import { waitFor } from 'storybook/test';

function query(root, selector) {
  const below = [root.shadowRoot, root].flatMap((parent) => [...(parent?.children ?? [])]);
  for (const child of below) {
    const found = child.matches(selector) ? child : query(child, selector);
    if (found) return found;
  }
  return undefined;
}

/** The first match below an element, once there is one. */
export function find(root, selector) {
  const attempt = () => {
    const found = query(root, selector);
    if (!found) throw new Error(`Nothing matches ${selector}.`);
    return found;
  };
  return waitFor(attempt, { timeout: 10_000 });
}

export async function press(root, part) {
  (await find(root, `[part~="${part}"]`)).click();
}

export async function fill(root, values) {
  for (const [name, value] of Object.entries(values)) {
    const input = await find(root, `:is(input, textarea)[name="${name}"]`);
    input.value = value;
    input.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  }
}

export async function choose(root, file) {
  const transfer = new DataTransfer();
  transfer.items.add(file);
  const input = await find(root, 'input[type="file"]');
  input.files = transfer.files;
  input.dispatchEvent(new Event('change'));
}
