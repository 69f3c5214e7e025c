import { optional } from '../../error.js';

const UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

/** As people read it, such as "48 kB". */
export function formatSize(bytes: number, language: string): string {
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), UNITS.length - 1);
  const amount = bytes / 1000 ** power;
  const options: Intl.NumberFormatOptions = {
    style: 'unit',
    unit: UNITS[power],
    unitDisplay: power ? 'short' : 'long',
    maximumFractionDigits: amount < 10 ? 1 : 0,
  };
  // A page's `lang` may be no language.
  return (
    optional(() => amount.toLocaleString(language || 'en', options)) ??
    amount.toLocaleString('en', options)
  );
}
