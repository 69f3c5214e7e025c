import { readFileSync } from 'node:fs';

/** The declaration of each tag in `custom-elements.json`. */
export function readTags() {
  const { modules } = JSON.parse(readFileSync('custom-elements.json', 'utf8'));
  return modules.flatMap((module) => module.declarations).filter(({ tagName }) => tagName);
}

/** An attribute's or a property's type, as it is when set. */
export const typeOf = ({ type }) => type?.text.replace(' | undefined', '');
