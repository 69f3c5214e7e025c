// Adds what jsdom and happy-dom lack. A test runner loads it before the tags.
import { polyfillInternals } from './internals.js';
import { polyfillPage } from './page.js';

// A page with no layout cannot tell what is at a point. A browser can, and lacks nothing.
const isSimulated = typeof document !== 'undefined' && !('elementsFromPoint' in document);

if (isSimulated) {
  polyfillInternals();
  polyfillPage();
}
