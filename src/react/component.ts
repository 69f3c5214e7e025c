import * as React from 'react';
import { listen, type XmppEventMap } from '../elements/core/events.js';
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
  onXmppView: 'xmpp-view',
  onXmppUpload: 'xmpp-upload',
};

type Listeners = {
  [Type in keyof XmppEventMap as Prop<Type>]?: ((event: XmppEventMap[Type]) => void) | undefined;
} & { onChange?: ((event: Event) => void) | undefined };

type Tag<Name extends TagName> = HTMLElementTagNameMap[Name];
type OwnProps<Name extends TagName> = TagProps<Name> & Listeners;

export type Component<Name extends TagName> = React.ForwardRefExoticComponent<
  Omit<React.HTMLAttributes<Tag<Name>>, keyof OwnProps<Name>> &
    OwnProps<Name> &
    React.RefAttributes<Tag<Name>>
>;

// React 18 calls `onChange` only for the browser's own controls.
const eventTypes: Record<string, string | undefined> = { ...events, onChange: 'change' };

/** React gives these their meaning itself. */
const REACT_PROPS = ['children', 'className', 'style'];

/** React 18 warns of a layout effect on a server, where no effect runs. */
const useDomEffect = typeof document === 'undefined' ? React.useEffect : React.useLayoutEffect;

type Props = Record<string, unknown>;

/** Sets a tag's properties, and unsets those that it was given last time only. */
function setProperties(tag: HTMLElement, properties: Props, last: Props) {
  for (const name of Object.keys({ ...last, ...properties })) {
    const value = properties[name];
    Reflect.set(tag, name, value);
    // A built-in property would turn it into the text "undefined".
    if (value == null && name in HTMLElement.prototype) tag.removeAttribute(name);
  }
}

/** `@lit/react` would do this too, but its build for Node sets nothing, and test runners load that one. */
export function component<Name extends TagName>(
  tagName: Name,
  { prototype }: { prototype: Tag<Name> },
) {
  const Component = React.forwardRef<HTMLElement, Props>((props, ref) => {
    const [attributes, properties, listeners]: [Props, Props, Record<string, EventListener>] = [
      {},
      {},
      {},
    ];
    for (const [name, value] of Object.entries(props)) {
      const type = eventTypes[name];
      if (type) listeners[type] = (event) => (value as EventListener | undefined)?.(event);
      else if (name in prototype && !REACT_PROPS.includes(name)) properties[name] = value;
      else attributes[name === 'className' ? 'class' : name] = value;
    }
    const tag = React.useRef<HTMLElement>(null);
    const lastProperties = React.useRef<Props>({});
    React.useImperativeHandle(ref, () => tag.current!, []);
    useDomEffect(() => {
      setProperties(tag.current!, properties, lastProperties.current);
      lastProperties.current = properties;
      return listen(tag.current!, listeners);
    });
    return React.createElement(tagName, {
      ...attributes,
      ref: tag,
      suppressHydrationWarning: true,
    });
  });
  Component.displayName = tagName;
  return Component as unknown as Component<Name>;
}
