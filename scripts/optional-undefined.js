import ts from 'typescript';

/**
 * A transformer for the published types. The library treats `undefined` as a missing value, so each
 * optional property must take it, also in an app that sets `exactOptionalPropertyTypes`.
 */
export const optionalUndefined = (context) => {
  const { factory } = context;
  const orUndefined = (type) =>
    factory.createUnionTypeNode([
      type,
      factory.createKeywordTypeNode(ts.SyntaxKind.UndefinedKeyword),
    ]);

  function visit(original) {
    const node = ts.visitEachChild(original, visit, context);
    const { modifiers, name, questionToken, type } = node;
    if (!questionToken || !type) return node;
    if (ts.isPropertySignature(node)) {
      return factory.updatePropertySignature(
        node,
        modifiers,
        name,
        questionToken,
        orUndefined(type),
      );
    }
    return ts.isPropertyDeclaration(node)
      ? factory.updatePropertyDeclaration(node, modifiers, name, questionToken, orUndefined(type))
      : node;
  }
  return visit;
};
