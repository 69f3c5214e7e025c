/** The element that a tag's `for` names, in the tag's own tree, as for a `<label>`. */
export function elementFor(tag: Element & { for?: string }): HTMLElement | undefined {
  const root = tag.getRootNode() as Partial<Document>;
  return (tag.for && root.getElementById?.(tag.for)) || undefined;
}
