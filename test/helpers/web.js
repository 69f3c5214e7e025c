let count = 0;

/** The URL of a picture or clip on the test server, which no earlier test has asked for. */
export const webFile = (name) =>
  new URL(`../fixtures/pictures/${name}?${++count}`, import.meta.url).href;

performance.setResourceTimingBufferSize(10_000);

export const wasFetched = (url) => performance.getEntriesByName(url).length > 0;
