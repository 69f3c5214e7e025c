/** An event, for a listener that a template puts on the target itself. */
export type EventOn<Target extends Element> = Event & { target: Target };
