import { listen } from '../core/events.js';

/** Whether it worked. Only the window that has the focus may copy. */
export async function copyText(text: string, { document, navigator }: Window): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Plain http has no clipboard API.
    const copy = (event: ClipboardEvent) => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    const stop = listen(document, { copy }, { capture: true });
    const isCopied = document.execCommand('copy');
    stop();
    return isCopied;
  }
}
