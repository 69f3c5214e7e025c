/**
 * Opens a dialog, or changes whether it is modal. True if it did either. One that a hidden ancestor
 * keeps from showing is never modal, since the page would be inert with nothing to answer.
 */
export function present(dialog: HTMLDialogElement, mayBeModal: boolean): boolean {
  const wasClosed = !dialog.open;
  if (wasClosed) dialog[mayBeModal ? 'showModal' : 'show']();
  const isModal = mayBeModal && dialog.checkVisibility();
  if (isModal === dialog.matches(':modal')) return wasClosed;
  dialog.close();
  dialog[isModal ? 'showModal' : 'show']();
  return true;
}
