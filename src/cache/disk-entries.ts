// The entries on disk, and their two budgets: one for files, and one for all the rest.
import type { Entry } from './content-cache.js';
import type { Transaction, Usage } from './database.js';

/** Finding the oldest files means passing over other entries, so more go at once than must. */
const FILES_KEPT_SHARE = 0.75;

const readTotal = async (tx: Transaction, key: 'size' | 'files') =>
  Number(await tx.objectStore('totals').get(key)) || 0;

async function sizeOf(tx: Transaction, isFile: boolean) {
  const files = await readTotal(tx, 'files');
  return isFile ? files : (await readTotal(tx, 'size')) - files;
}

/** The totals change in the same transaction as the entries, so they stay right across tabs. */
async function count(
  tx: Transaction,
  usage: Pick<Usage, 'size' | 'isFile'> | undefined,
  sign: 1 | -1,
) {
  const change = sign * (Number(usage?.size) || 0);
  for (const key of usage?.isFile ? (['size', 'files'] as const) : (['size'] as const)) {
    if (change) await tx.objectStore('totals').put((await readTotal(tx, key)) + change, key);
  }
}

export async function add(tx: Transaction, hash: string, { bytes, expires, isFile }: Entry) {
  const [content, usage] = [tx.objectStore('content'), tx.objectStore('usage')];
  const [existing, isStored] = await Promise.all([usage.get(hash), content.count(hash)]);
  const record: Usage = {
    size: bytes.length,
    used: Date.now(),
    expires: Math.max(expires, Number(existing?.expires) || 0),
  };
  if (isFile && (!existing || existing.isFile)) record.isFile = true;
  if (!isStored) await content.put(bytes.slice().buffer, hash);
  await usage.put(record, hash);
  await count(tx, existing, -1);
  await count(tx, record, 1);
}

export async function remove(tx: Transaction, hash: string) {
  const usage = tx.objectStore('usage');
  await count(tx, await usage.get(hash), -1);
  await Promise.all([usage.delete(hash), tx.objectStore('content').delete(hash)]);
}

/** Removes the least recently used of one kind, until the rest have at most `maxBytes`. */
async function shrink(tx: Transaction, isFile: boolean, maxBytes: number) {
  let size = await sizeOf(tx, isFile);
  if (size <= maxBytes) return;
  for await (const { primaryKey, value } of tx.objectStore('usage').index('used')) {
    if (!!value.isFile !== isFile) continue;
    await remove(tx, primaryKey);
    size -= value.size;
    if (size <= maxBytes) return;
  }
  // There are none left, so the total was wrong.
  await count(tx, { size, isFile }, -1);
}

/** Removes the expired entries, and then keeps each kind within `maxBytes`. */
export async function evict(tx: Transaction, maxBytes: number) {
  const byExpiry = tx.objectStore('usage').index('expires');
  for (const hash of await byExpiry.getAllKeys(IDBKeyRange.upperBound(Date.now())))
    await remove(tx, hash);
  if ((await sizeOf(tx, true)) > maxBytes) await shrink(tx, true, maxBytes * FILES_KEPT_SHARE);
  await shrink(tx, false, maxBytes);
}

/** Frees a quarter of what is stored, and at least twice the new entries' size. Files go first. */
export async function makeRoom(tx: Transaction, entries: Entry[]) {
  const [files, others] = [await sizeOf(tx, true), await sizeOf(tx, false)];
  const needed = entries.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const wanted = Math.max(2 * needed, (files + others) / 4);
  await shrink(tx, true, Math.max(0, files - wanted));
  const isForFiles = entries.length > 0 && entries.every(({ isFile }) => isFile);
  if (!isForFiles) await shrink(tx, false, Math.max(0, files + others - wanted));
}
