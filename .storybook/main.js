import { mergeConfig } from 'vite';
import { aliases } from './aliases.js';

const alias = Object.entries(aliases).map(([entry, file]) => ({
  find: new RegExp(`^${entry}$`),
  replacement: file,
}));

export default {
  framework: '@storybook/web-components-vite',
  stories: ['../stories/**/*.stories.ts'],
  staticDirs: [{ from: '../stories/files', to: '/files' }],
  addons: ['@storybook/addon-docs', '@storybook/addon-a11y'],
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
  features: {
    backgrounds: false,
    menuOnboardingChecklist: false,
    sidebarOnboardingChecklist: false,
  },
  viteFinal: (config) =>
    mergeConfig(config, {
      resolve: { alias },
      // Bundled ahead, Lit is loaded twice.
      optimizeDeps: { exclude: ['lit', '@lit/reactive-element'] },
      logLevel: 'error',
      // An older target would replace `light-dark()` with something that ignores `color-scheme`.
      build: { cssTarget: 'esnext', chunkSizeWarningLimit: 2000 },
    }),
};
