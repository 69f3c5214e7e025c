/** Text as an `<input>` can hold it. Left to itself, it would run the lines together. */
export const oneLine = (text: string) => text.replace(/\r\n?|\n/g, ' ');
