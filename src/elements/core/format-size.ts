import { unlessThrows } from '../../error.js';

const UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

/** Writes a size as people read it, such as "48 kB". */
export function formatSize(bytes: number, language: string): string {
  // 999,999 bytes round up to the next unit.
  const power = Math.min(Math.floor(Math.log10((bytes || 1) / 0.9995) / 3), UNITS.length - 1);
  const amount = bytes / 1000 ** power;
  const options: Intl.NumberFormatOptions = {
    style: 'unit',
    unit: UNITS[power],
    unitDisplay: power ? 'short' : 'long',
    maximumFractionDigits: amount < 10 ? 1 : 0,
  };
  // A page's `lang` may be no language.
  return (
    unlessThrows(RangeError, () => amount.toLocaleString(language || 'en', options)) ??
    amount.toLocaleString('en', options)
  );
}
