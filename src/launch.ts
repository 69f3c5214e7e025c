export { formatLaunchFile } from './protocol/launch/file.js';
export type { Launch, LaunchAction } from './protocol/launch/types.js';
export { formatLaunchUri } from './protocol/launch/uri.js';
export { parseLaunch } from './protocol/launch/parse.js';
