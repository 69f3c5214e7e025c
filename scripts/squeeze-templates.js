import { transformSync } from 'esbuild';

const squeezers = {
  css: (text) => transformSync(text, { loader: 'css', minify: true }).code.trim(),
  // One space stays, since it may be one between words.
  html: (text) => text.replace(/\n\s*>/g, '>').replace(/\n\s*/g, ' '),
};

/** A Rollup plugin that takes the indentation out of Lit templates, which minifiers leave alone. */
export const squeezeTemplates = () => ({
  name: 'squeeze-templates',
  transform(code, id) {
    if (!id.endsWith('.ts')) return null;
    const edits = [];
    const visit = (node) => {
      const squeeze = node?.type === 'TaggedTemplateExpression' && squeezers[node.tag.name];
      for (const { start, end, value } of squeeze ? node.quasi.quasis : []) {
        edits.push({ start, end, text: squeeze(value.raw) });
      }
      if (typeof node === 'object' && node) Object.values(node).forEach(visit);
    };
    visit(this.parse(code));
    return edits
      .sort((a, b) => b.start - a.start)
      .reduce(
        (result, { start, end, text }) => result.slice(0, start) + text + result.slice(end),
        code,
      );
  },
});
