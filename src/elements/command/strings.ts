import type { XmppError } from '../../error.js';
import { mayHaveRun } from '../../flows/command-session.js';
import { isSessionOver } from '../../protocol/command/command.js';
import { errorKey, errorStrings } from '../core/error-strings.js';

export const strings = {
  ...errorStrings,
  'command.prev': 'Back',
  'command.next': 'Next',
  'command.complete': 'Finish',
  'command.close': 'Close',
  'command.none': 'There are no commands here.',
  'command.done': 'Done.',
  'command.waiting': 'Waiting for an answer…',
  'command.expired': 'This has expired. Cancel it, and start again.',
  'command.open': 'Open {address}',
};

export type Key = keyof typeof strings;

export function commandErrorKey(error: XmppError): Key {
  if (mayHaveRun(error)) return 'error.may-have-run';
  return isSessionOver(error) ? 'command.expired' : errorKey(error);
}
