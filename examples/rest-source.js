/** A source for an app whose own server has the pictures. */
export const restSource = (api) => ({
  async resolveAvatar({ jid, signal }) {
    const response = await fetch(`${api}/avatars/${encodeURIComponent(jid)}`, { signal });
    if (response.status === 404) return null;
    if (!response.ok) throw new Error(`The API answered ${response.status}.`);
    return response.blob();
  },
  async resolveCid({ cid }) {
    return new URL(`${api}/data/${encodeURIComponent(cid)}`);
  },
});
