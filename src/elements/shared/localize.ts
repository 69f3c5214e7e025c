import { tellTags } from './page.js';

/** Each string's text in English and in German. The German is model-made. */
export type Catalog = Record<string, readonly [en: string, de: string]>;

const BUILT_IN = ['en', 'de'];
const replacements = new Map<string, Record<string, string | undefined>>();

export function addStrings(language: string, strings: Record<string, string | undefined>) {
  const key = language.toLowerCase();
  replacements.set(key, { ...replacements.get(key), ...strings });
  tellTags('language');
}

/** The nearest `lang`, through shadow roots. */
export function languageOf(element: Element): string {
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  return element.closest('[lang]')?.getAttribute('lang') ?? (host ? languageOf(host) : '');
}

export type Translate<Key> = (
  key: Key,
  values?: Record<string, string | number | undefined>,
) => string;

/** Gives an element's strings in its language, with their `{placeholders}` filled. */
export function translator<Strings extends Catalog>(
  element: Element,
  catalog: Strings,
): Translate<keyof Strings & string> {
  return (key, values = {}) => {
    const language = languageOf(element).toLowerCase();
    const text = [language, language.split('-')[0]!, 'en']
      .map((tag) => replacements.get(tag)?.[key] ?? catalog[key]![BUILT_IN.indexOf(tag)])
      .find((text) => text !== undefined)!;
    return text.replace(/\{(\w+)\}/g, (_, name: string) => `${values[name] ?? ''}`);
  };
}
