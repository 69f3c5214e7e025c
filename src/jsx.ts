import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { XmppEventMap } from './elements/core/events.js';
import type { TagName, TagProps } from './tag-props.js';

// Every event bubbles, so any tag can have a listener for any of them.
type Listeners = {
  [Type in keyof XmppEventMap as `on${Type}`]?: ((event: XmppEventMap[Type]) => void) | undefined;
};

type ReactProps<Tag> = DetailedHTMLProps<HTMLAttributes<Tag>, Tag>;

type Tags = {
  [Name in TagName]: ReactProps<HTMLElementTagNameMap[Name]> & TagProps<Name> & Listeners;
};

declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- React's own
  namespace JSX {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges the two maps
    interface IntrinsicElements extends Tags {}
  }
}
