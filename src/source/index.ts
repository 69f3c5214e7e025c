export { ContentCache } from '../cache/content-cache.js';
export { XmppError, type XmppErrorCode } from '../error.js';
export type { StanzaInput } from '../xml/read-stanza.js';
export type { ConnectionAdapter, ConnectionListener } from './core/adapter.js';
export { provideSource, sourceContext } from './core/context.js';
export type {
  AvatarRequest,
  CidRequest,
  DataSource,
  FileKey,
  FileRequest,
  PublishOptions,
  Upload,
  UploadOptions,
} from './core/data-source.js';
export type { XmppSourceOptions } from './core/options.js';
export type { Policy, PolicyRequest } from './core/policy.js';
export type { ShareOptions } from './bob/shares.js';
export { XmppSource } from './xmpp-source.js';
