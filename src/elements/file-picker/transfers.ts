import type { Undo } from '../../utils/watchers.js';
import { listen } from '../core/events.js';

/** A file manager puts the files' names or paths on the clipboard beside them. */
function isOnlyNames(text: string, files: File[]): boolean {
  const isPath = /^(file:|\/|[a-z]:\\|\\\\)/i;
  const nameIn = (line: string) => (isPath.test(line) ? line.split(/[/\\]/).at(-1) : line);
  const names = files.flatMap(({ name }) => [name, encodeURI(name), encodeURIComponent(name)]);
  const lines = text.split(/[\r\n]/).map((line) => line.trim());
  return lines.every((line) => !line || names.includes(nameIn(line)!));
}

interface Listener {
  /** Whether an event happened on an element whose files are taken. */
  isOnTarget(event: Event): boolean;
  onFiles(files: File[]): void;
  onDrag(isOver: boolean): void;
}

/** Listens for pasted and dropped files on a root, so that their target may come and go. */
export function watchTransfers(root: Node, { isOnTarget, onFiles, onDrag }: Listener): Undo {
  const isOurs = (event: Event) => !event.defaultPrevented && isOnTarget(event);
  const take = (event: Event, files: File[]) => {
    if (!files.length || !isOurs(event)) return;
    event.preventDefault();
    onFiles(files);
  };
  return listen(root, {
    paste(event: ClipboardEvent) {
      const files = [...(event.clipboardData?.files ?? [])];
      // An office program adds a picture of the text that was copied.
      if (isOnlyNames(event.clipboardData?.getData('text/plain') ?? '', files)) take(event, files);
    },
    dragover(event: DragEvent) {
      const isOver = !!event.dataTransfer?.types.includes('Files') && isOurs(event);
      if (isOver) event.preventDefault();
      onDrag(isOver);
    },
    dragleave: () => onDrag(false),
    drop(event: DragEvent) {
      onDrag(false);
      take(event, [...(event.dataTransfer?.files ?? [])]);
    },
  });
}
