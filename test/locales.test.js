import { expect } from 'chai';
import { ar } from '../src/locales/ar.js';
import { de } from '../src/locales/de.js';
import { en } from '../src/locales/en.js';
import { es } from '../src/locales/es.js';
import { fr } from '../src/locales/fr.js';

const placeholdersOf = (strings) =>
  Object.fromEntries(
    Object.entries(strings).map(([key, text]) => [key, text.match(/\{.*?\}/g)?.sort()]),
  );

for (const [code, strings] of Object.entries({ ar, de, es, fr })) {
  describe(`the locale ${code}`, () => {
    it('has every key, with the same placeholders as the English', () => {
      expect(placeholdersOf(strings)).to.eql(placeholdersOf(en));
    });

    it('leaves no string empty, and no sentence in English', () => {
      const isLeft = (key) =>
        !strings[key].trim() || (strings[key] === en[key] && en[key].includes(' '));
      expect(Object.keys(en).filter(isLeft)).to.eql([]);
    });
  });
}
