import { colorOf } from '../../protocol/avatar/color.js';
import { initialsOf } from './initials.js';

export const slot = (name: string) => Object.assign(document.createElement('slot'), { name });

/** What stands in for a picture: the host's own content, else initials on a colour. */
export function renderFallback(label: string, name: string, colorKey: string): HTMLElement {
  const initials = document.createElement('span');
  initials.part.add('initials');
  initials.textContent = initialsOf(name);
  initials.style.setProperty('--_color', colorOf(colorKey));

  const fallback = document.createElement('span');
  fallback.className = 'fallback';
  if (label) Object.assign(fallback, { role: 'img', ariaLabel: label });
  fallback.appendChild(slot('fallback')).append(initials);
  return fallback;
}
