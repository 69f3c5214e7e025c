export { attachSources } from './pairs.js';
export { upload } from './upload.js';
