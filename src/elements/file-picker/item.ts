import { toXmppError, XmppError } from '../../error.js';
import { claimsToBePicture, type FileKind, kindOfFile } from '../../protocol/file/naming.js';
import { fileAt } from '../../protocol/file/shared-file.js';
import type { DataSource, Progress, Upload } from '../../source/core/data-source.js';
import { untilAborted } from '../../utils/async.js';
import { Lifetime } from '../../utils/lifetime.js';
import { drawThumbnail } from './thumbnail.js';

/** Other XMPP clients scale to this too. */
const MAX_SIDE_PX = 1920;

/**
 * | State     | Meaning                                             | Next                       |
 * | --------- | --------------------------------------------------- | -------------------------- |
 * | waiting   | Nothing of it has left the device.                  | uploading                  |
 * | uploading | The source prepares or sends it.                    | uploaded, failed, waiting  |
 * | uploaded  | It waits for the files before it, to keep in order. |                            |
 * | failed    | It has an error.                                    | uploading, waiting         |
 */
type State = 'waiting' | 'uploading' | 'uploaded' | 'failed';

/** Matches as the `accept` of an `<input>` does, which covers neither a paste nor a drop. */
function isAccepted({ name, type }: File, accept = ''): boolean {
  const patterns = accept.toLowerCase().match(/[^,\s]+/g) ?? [];
  const matches = (pattern: string) =>
    pattern.startsWith('.')
      ? name.toLowerCase().endsWith(pattern)
      : ['*/*', type.split(';')[0], type.replace(/\/.*/, '/*')].includes(pattern);
  return !patterns.length || patterns.some(matches);
}

/** One file in the tray, and its upload. */
export class Item {
  readonly file: File;
  readonly kind: FileKind;
  state: State = 'waiting';
  isOriginal = false;
  thumbnail?: HTMLCanvasElement;
  progress: Progress = { loaded: 0, total: 0 };
  error?: XmppError;
  result?: Upload;
  /** Resolves when the upload that is under way has ended, in whatever way. */
  ended?: Promise<void>;

  readonly #onChange: () => void;
  readonly #lifetime = new Lifetime();
  readonly #uploadLifetime = new Lifetime(this.#lifetime);

  constructor(file: File, accept: string | undefined, onChange: () => void) {
    this.file = file;
    this.kind = kindOfFile({ ...fileAt(), name: file.name, type: file.type });
    this.#onChange = onChange;
    if (!isAccepted(file, accept)) {
      this.#fail(
        new XmppError('unsupported-type', `The picker accepts only ${accept}.`, {
          condition: 'accept',
        }),
      );
    } else if (!file.size) {
      this.#fail(new XmppError('invalid', 'The file is empty.'));
    } else if (this.kind === 'image' || this.kind === 'video') {
      void this.#drawThumbnail(this.kind);
    }
  }

  get isBusy() {
    return this.state === 'uploading' || this.state === 'uploaded';
  }

  /** A second try cannot help a file that is refused for what it is. */
  get canRetry() {
    return !!this.error && !['invalid', 'too-large', 'unsupported-type'].includes(this.error.code);
  }

  /** Whether the user has a choice between the original and a clean, smaller copy. */
  get hasOriginal() {
    const isPhoto =
      claimsToBePicture(this.file) || this.error?.code === 'unsupported-type' || this.isOriginal;
    return isPhoto && !!this.file.size && this.error?.condition !== 'accept';
  }

  /** The other version of a photo that has failed may be one that can be sent. */
  setOriginal(isOriginal: boolean) {
    this.isOriginal = isOriginal;
    this.#enter('waiting');
  }

  upload(source: DataSource, encrypt: boolean) {
    this.progress = { loaded: 0, total: 0 };
    this.#enter('uploading');
    this.ended = this.#send(source, encrypt);
  }

  /** Stops the upload, and lets the file wait again. */
  stop() {
    this.#uploadLifetime.restart();
    if (this.isBusy) this.#enter('waiting');
  }

  dispose() {
    this.#lifetime.restart();
  }

  async #send(source: DataSource, encrypt: boolean) {
    const { signal } = this.#uploadLifetime;
    const onProgress = (progress: Progress) => {
      this.progress = progress;
      this.#onChange();
    };
    const photo = this.isOriginal ? {} : { stripMetadata: true, maxSide: MAX_SIDE_PX };
    try {
      if (!source.upload) throw new XmppError('not-found', 'The data source cannot upload.');
      const upload = source.upload(this.file, { ...photo, encrypt, signal, onProgress });
      this.result = await untilAborted(upload, signal);
      this.#enter('uploaded');
    } catch (error) {
      if (!signal.aborted) this.#fail(toXmppError(error, 'offline'));
    }
  }

  async #drawThumbnail(kind: 'image' | 'video') {
    const { signal } = this.#lifetime;
    try {
      this.thumbnail = await drawThumbnail(this.file, kind, signal);
      this.#onChange();
    } catch (error) {
      if (!signal.aborted) console.error(error);
    }
  }

  #fail(error: XmppError) {
    this.#enter('failed', error);
  }

  #enter(state: State, error?: XmppError) {
    this.state = state;
    this.error = error;
    this.#onChange();
  }
}
