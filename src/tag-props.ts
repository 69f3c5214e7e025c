import type { LitElement } from 'lit';
import type {} from './index.js';

export type TagName = Extract<keyof HTMLElementTagNameMap, `xmpp-${string}`>;

type ReadOnlyProp =
  'state' | 'error' | 'files' | 'form' | 'validity' | 'validationMessage' | 'willValidate';

type Settable<Tag> = {
  [
    Key in Exclude<keyof Tag, keyof LitElement | ReadOnlyProp> as Tag[Key] extends CallableFunction
      ? never
      : Key
  ]?: Tag[Key] | undefined;
};

/** Attributes whose name differs from their property's. Server rendering can set only these. */
interface Attributes {
  'xmpp-avatar-picker': { 'max-bytes'?: number };
  'xmpp-message-body': { 'hide-fallback'?: string };
  'xmpp-media-field': { 'media-only'?: boolean };
}

/** The props that a framework's template may set on a tag. */
export type TagProps<Name extends TagName> = Settable<HTMLElementTagNameMap[Name]> &
  (Name extends keyof Attributes ? Attributes[Name] : unknown);
