import { notifyTags } from './page.js';

const replacements = new Map<string, Record<string, string | undefined>>();

export function addStrings(language: string, strings: Record<string, string | undefined>) {
  const key = language.toLowerCase();
  replacements.set(key, { ...replacements.get(key), ...strings });
  notifyTags('language');
}

/** Returns the nearest `lang`, also across shadow roots. */
export function languageOf(element: Element): string {
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  return element.closest('[lang]')?.getAttribute('lang') ?? (host ? languageOf(host) : '');
}

export type Translate<Key> = (
  key: Key,
  values?: Record<string, string | number | undefined>,
) => string;

/** Returns a function that looks up a string in the element's language, and fills it in. */
export function translator<Key extends string>(
  element: Element,
  english: Record<Key, string>,
): Translate<Key> {
  return (key, values = {}) => {
    const language = languageOf(element).toLowerCase();
    const replaced = [language, language.split('-')[0]!, 'en'].map(
      (tag) => replacements.get(tag)?.[key],
    );
    const text = replaced.find((text) => text !== undefined) ?? english[key];
    return text.replace(/\{(\w+)\}/g, (_, name: string) => `${values[name] ?? ''}`);
  };
}
