import { executeServerCommand, sendMouse } from '@web/test-runner-commands';

export { resetMouse, sendKeys, sendMouse } from '@web/test-runner-commands';

/** Clicks the middle of an element with the real mouse. */
export function click(element, button = 'left') {
  element.scrollIntoView({ block: 'nearest' });
  const { x, y, width, height } = element.getBoundingClientRect();
  const position = [x + width / 2, y + height / 2].map(Math.round);
  return sendMouse({ type: 'click', position, button });
}

/**
 * Sets media features, such as `{ 'forced-colors': 'active' }`; with none, resets them. Resolves
 * to false in a browser that cannot, which is any but Chromium.
 */
export const emulateMedia = (features = {}) => executeServerCommand('media-features', features);
