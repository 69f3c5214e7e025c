// Mistakes that are easy to make and hard to see. The words load only when one is made.

type Words = typeof import('./words.js');

const given = new Set<keyof Words>();

/** Says once in the console what the host's developer has got wrong, and how to mend it. */
export function hint(mistake: keyof Words, subject = '') {
  if (given.has(mistake)) return;
  given.add(mistake);
  import('./words.js').then(
    (words) => console.warn(`xmpp-elements: ${words[mistake](subject)}`),
    () => {},
  );
}
