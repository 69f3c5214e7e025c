export const pause = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));

export const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));

/** Long enough for a tag on screen to have made any request that it is going to. */
export async function quiet() {
  await frame();
  await frame();
  await pause(170);
}

/** Resolves to the first truthy value that `read` gives. */
export async function until(read, ms = 8000) {
  for (const end = performance.now() + ms; performance.now() < end; await pause(5)) {
    const value = await read();
    if (value) return value;
  }
  throw new Error(`Never came true: ${read}`);
}

/** The error that a promise rejects with. */
export const rejection = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Resolved to ${value}`)),
    (error) => error,
  );
