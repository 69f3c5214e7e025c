type Box = Pick<DOMRect, 'top' | 'right' | 'bottom' | 'left'>;

const overlap = (a: Box, b: Box) =>
  a.bottom > b.top && a.top < b.bottom && a.right > b.left && a.left < b.right;

export const viewportOf = ({ innerWidth, innerHeight }: Window): Box => ({
  top: 0,
  left: 0,
  right: innerWidth,
  bottom: innerHeight,
});

const parentOf = (element: Element): Element | undefined =>
  element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;

/** Whether an element is inside the window, and inside each box around it that scrolls or clips. */
export function isOnScreen(element: Element, window: Box): boolean {
  // Measuring inside a box with `content-visibility` would lay it out, even far from the screen.
  const parent = !element.checkVisibility({ contentVisibilityAuto: true }) && parentOf(element);
  if (parent && !isOnScreen(parent, window)) return false;
  const box = element.getBoundingClientRect();
  // What is in a closed `<details>` has a box too.
  if (!overlap(box, window) || !element.checkVisibility()) return false;
  // What the body and the root clip is the window, whatever their own boxes are.
  const { body } = element.ownerDocument;
  for (let outer = parentOf(element); outer && outer !== body; outer = parentOf(outer)) {
    const clips = getComputedStyle(outer).overflow !== 'visible';
    if (clips && !overlap(box, outer.getBoundingClientRect())) return false;
  }
  return true;
}
