const isDecoration = (node) => node.expression?.callee?.name === '__decorate';

/**
 * A Rollup plugin that turns Lit's `@property` and `@state`, as TypeScript emits them, into the
 * one call that they make. A page then loads neither the decorators nor tslib.
 */
export const lowerDecorators = () => ({
  name: 'lower-decorators',
  // Their imports are left unused, and Rollup drops them.
  onLog: (_, { code }) => code !== 'UNUSED_EXTERNAL_IMPORT',
  transform(code, id) {
    if (!id.endsWith('.ts') || !code.includes('__decorate')) return null;
    const text = ({ start, end }) => code.slice(start, end);

    const lower = ({ expression }) => {
      const [{ elements }, prototype, name] = expression.arguments;
      const decorator = elements.map(text).join();
      const options =
        decorator === 'state()'
          ? '{ state: true }'
          : /^property\((\{.*\})?\)$/s.exec(decorator)?.slice(1);
      if (!options) this.error(`@${decorator} cannot be lowered.`);
      const args = [text(name), options].flat().filter(Boolean).join(', ');
      return `${text(prototype.object)}.createProperty(${args});`;
    };

    return this.parse(code)
      .body.filter(isDecoration)
      .reduceRight(
        (result, node) => result.slice(0, node.start) + lower(node) + result.slice(node.end),
        code,
      );
  },
});
