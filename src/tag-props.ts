import type { LitElement } from 'lit';
import type {} from './index.js';

export type TagName = Extract<keyof HTMLElementTagNameMap, `xmpp-${string}`>;

/** What a tag reports, and a template must not set. */
type Reported = 'state' | 'error' | 'form' | 'validity' | 'validationMessage' | 'willValidate';

type Settable<Tag> = {
  [
    Key in Exclude<keyof Tag, keyof LitElement | Reported> as Tag[Key] extends CallableFunction
      ? never
      : Key
  ]?: Tag[Key];
};

/** Attributes that are spelled unlike their property. A server can render only these. */
interface Attributes {
  'xmpp-avatar-picker': { 'max-bytes'?: number };
  'xmpp-message-body': { 'hide-fallback'?: string };
  'xmpp-media-field': { 'media-only'?: boolean };
}

/** What a framework's template may set on a tag. */
export type TagProps<Name extends TagName> = Settable<HTMLElementTagNameMap[Name]> &
  (Name extends keyof Attributes ? Attributes[Name] : unknown);
