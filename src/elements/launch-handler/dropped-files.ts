import { LAUNCH_TYPE } from '../../protocol/launch/file.js';
import { listen } from '../core/events.js';
import { windowOf } from '../core/page.js';

const isLaunchFile = ({ type, name }: File) =>
  type === LAUNCH_TYPE || /\.(xmpp|jabber)$/i.test(name);

/** Opens a launch file dropped anywhere on the page, and any file dropped on `zone`. */
export function watchDrops(zone: Element, open: (file: File) => void): () => void {
  return listen(windowOf(zone.ownerDocument), {
    dragover(event: DragEvent) {
      // File names are hidden until the drop, and most systems give launch files no MIME type.
      const mayBeLaunchFile = ({ kind, type }: DataTransferItem) =>
        kind === 'file' && (!type || type === LAUNCH_TYPE || event.composedPath().includes(zone));
      if ([...(event.dataTransfer?.items ?? [])].some(mayBeLaunchFile)) event.preventDefault();
    },
    drop(event: DragEvent) {
      const files = [...(event.dataTransfer?.files ?? [])];
      const file = files.find(isLaunchFile) ?? (event.composedPath().includes(zone) && files[0]);
      if (!file || event.defaultPrevented) return;
      event.preventDefault();
      open(file);
    },
  });
}
