import type { EmitFn, HTMLAttributes, PublicProps } from 'vue';
import type { XmppEventMap } from './elements/core/events.js';
import type { TagName, TagProps } from './tag-props.js';

type Pascal<Name> = Name extends `${infer First}-${infer Rest}`
  ? `${Capitalize<First>}${Pascal<Rest>}`
  : Capitalize<Name & string>;

// Every event bubbles, so any tag can have a listener for any of them.
type Events = { [Type in keyof XmppEventMap]: (event: XmppEventMap[Type]) => void };
type Listeners = { [Type in keyof Events as `on${Pascal<Type>}`]?: Events[Type] | undefined };

/** Vue checks a template against `$props` and `$emit`, so each tag is typed as a component. */
type Tags = {
  [Name in TagName]: new () => HTMLElementTagNameMap[Name] & {
    $props: HTMLAttributes & PublicProps & TagProps<Name> & Listeners;
    $emit: EmitFn<Events>;
  };
};

declare module 'vue' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges the two maps
  interface GlobalComponents extends Tags {}
}
