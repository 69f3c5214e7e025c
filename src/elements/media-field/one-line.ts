/** Turns line breaks into spaces, since an `<input>` would drop them and join the words. */
export const oneLine = (text: string) => text.replace(/\r\n?|\n/g, ' ');
