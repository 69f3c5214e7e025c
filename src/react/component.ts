import { createComponent } from '@lit/react';
import * as React from 'react';
import type { XmppEventMap } from '../elements/core/events.js';
import type { TagName, TagProps } from '../tag-props.js';

type Prop<Type> = Type extends `xmpp-${infer Name}` ? `onXmpp${Capitalize<Name>}` : never;

// Every event bubbles, so any component can have a listener for any of them.
const events: { [Type in keyof XmppEventMap as Prop<Type>]: Type } = {
  onXmppLoad: 'xmpp-load',
  onXmppError: 'xmpp-error',
  onXmppPublish: 'xmpp-publish',
  onXmppSubmit: 'xmpp-submit',
  onXmppSubmitted: 'xmpp-submitted',
  onXmppCancel: 'xmpp-cancel',
  onXmppLaunch: 'xmpp-launch',
  onXmppOpen: 'xmpp-open',
  onXmppConnect: 'xmpp-connect',
  onXmppDone: 'xmpp-done',
  onXmppComplete: 'xmpp-complete',
};

type Listeners = {
  [Type in keyof XmppEventMap as Prop<Type>]?: (event: XmppEventMap[Type]) => void;
} & { onChange?: (event: Event) => void };

type Tag<Name extends TagName> = HTMLElementTagNameMap[Name];
type OwnProps<Name extends TagName> = TagProps<Name> & Listeners;

/** This is stricter than the type from `@lit/react`, which lets JSX set methods and `state`. */
export type Component<Name extends TagName> = React.ForwardRefExoticComponent<
  Omit<React.HTMLAttributes<Tag<Name>>, keyof OwnProps<Name>> &
    OwnProps<Name> &
    React.RefAttributes<Tag<Name>>
>;

export const component = <Name extends TagName>(tagName: Name, elementClass: new () => Tag<Name>) =>
  createComponent<HTMLElement>({
    react: React,
    tagName,
    elementClass,
    // React 18 calls `onChange` only for the browser's own controls.
    events: { ...events, onChange: 'change' },
  }) as unknown as Component<Name>;
