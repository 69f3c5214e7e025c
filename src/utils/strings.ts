/** Copies a string, because a slice that a parser made keeps its whole stanza in memory. */
export const copyString = (text: string) => [text.slice(0, 1), text.slice(1)].join('');

export const randomId = () => crypto.getRandomValues(new Uint32Array(2)).join('-');
