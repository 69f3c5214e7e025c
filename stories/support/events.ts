/** An event whose `target` is known, because the listener is on that element itself. */
export type EventOn<Target extends Element> = Event & { target: Target };
