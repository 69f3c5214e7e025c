import type { strings as file } from './elements/attachment/strings.js';
import type { strings as picker } from './elements/avatar-picker/strings.js';
import type { strings as command } from './elements/command/strings.js';
import { addStrings } from './elements/core/localize.js';
import type { strings as form } from './elements/data-form/strings.js';
import type { strings as handler } from './elements/launch-handler/strings.js';
import type { strings as link } from './elements/launch-link/strings.js';
import type { strings as field } from './elements/media-field/strings.js';
import type { strings as message } from './elements/message-body/strings.js';

export type StringKey = keyof (typeof picker &
  typeof command &
  typeof file &
  typeof message &
  typeof form &
  typeof handler &
  typeof link &
  typeof field);

/** Replaces strings of a language, or adds a language. A missing key falls back to English. */
export const setStrings: (language: string, strings: Partial<Record<StringKey, string>>) => void =
  addStrings;
