import { addStrings } from './elements/core/localize.js';
import type { en } from './locales/en.js';

export type StringKey = keyof typeof en;

/** Replaces strings of a language, or adds a language. A missing key falls back to English. */
export const setStrings: (language: string, strings: Partial<Record<StringKey, string>>) => void =
  addStrings;
