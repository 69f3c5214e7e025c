import { publicApi, styleProperties } from './scripts/manifest-plugins.js';

export default {
  globs: ['src/elements/**/*.ts'],
  litelement: true,
  packagejson: false,
  plugins: [styleProperties(), publicApi()],
};
