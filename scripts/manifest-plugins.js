// Plugins for @custom-elements-manifest/analyzer.
import { posix } from 'node:path';

const LIFECYCLE = /Callback$|^(styles|observedAttributes|shadowRootOptions|formAssociated)$/;

/** These are properties only so that a change renders. A host reads them. */
const OUTPUTS = ['state', 'error'];

/** These inherit `stanza` and do not read it. */
const WITHOUT_STANZA = [
  'xmpp-avatar-picker',
  'xmpp-command',
  'xmpp-file-picker',
  'xmpp-launch-handler',
  'xmpp-viewer',
];

const tagsOf = (module) => module.declarations.filter(({ tagName }) => tagName);

/** Gives each tag the `@cssprop` comments of the style sheets that it lists. */
export function styleProperties() {
  const bySheet = new Map();
  const sheetsByModule = new Map();
  return {
    name: 'style-properties',
    analyzePhase({ ts, node, moduleDoc: { path } }) {
      if (ts.isVariableStatement(node)) {
        const comments = (node.jsDoc ?? []).map((doc) => doc.getText()).join('\n');
        const found = comments.matchAll(/@cssprop \[?([\w-]+)(?:=(.+?)\])? - (.+)/g);
        bySheet.set(
          `${path}#${node.declarationList.declarations[0].name.getText()}`,
          [...found].map(([, name, value, description]) => ({ name, description, default: value })),
        );
      } else if (ts.isImportDeclaration(node) && node.moduleSpecifier.text.endsWith('styles.js')) {
        const file = posix.join(path, '..', node.moduleSpecifier.text).replace(/js$/, 'ts');
        const names = node.importClause.namedBindings.elements.map(({ name }) => name.text);
        const sheets = names.map((name) => `${file}#${name}`);
        sheetsByModule.set(path, [...(sheetsByModule.get(path) ?? []), ...sheets].sort());
      }
    },
    packageLinkPhase({ customElementsManifest: { modules } }) {
      for (const module of modules) {
        const sheets = sheetsByModule.get(module.path) ?? [];
        for (const tag of tagsOf(module)) {
          tag.cssProperties = [
            tag.cssProperties ?? [],
            ...sheets.map((s) => bySheet.get(s)),
          ].flat();
        }
      }
    },
  };
}

const isPublic = ({ name, privacy = 'public' }) =>
  privacy === 'public' && !name.startsWith('#') && !LIFECYCLE.test(name);

/** Base classes are not exported, so what a tag inherits is given as its own. */
const asOwn = (items = []) => items.map((item) => ({ ...item, inheritedFrom: undefined }));

function publicTag(tag) {
  const isUsed = ({ name }) => name !== 'stanza' || !WITHOUT_STANZA.includes(tag.tagName);
  const members = asOwn(tag.members).filter(isPublic).filter(isUsed);
  const attributes = asOwn(tag.attributes).filter(isUsed);
  for (const member of members) {
    if (OUTPUTS.includes(member.name)) member.readonly = true;
    if (member.name === 'state') {
      member.type = { text: tag.cssStates.map(({ name }) => `'${name}'`).join(' | ') };
    }
  }
  return {
    ...tag,
    superclass: { name: 'LitElement', package: 'lit' },
    members,
    // `lang` is observed, but it is HTML's own.
    attributes: attributes.filter(({ fieldName }) => fieldName),
    events: asOwn(tag.events),
    cssStates: asOwn(tag.cssStates),
  };
}

function publishedModule(source, tag) {
  const path = posix.join(source, '../index.js').replace(/^src/, 'dist');
  const declaration = { name: tag.name, module: path };
  return {
    kind: 'javascript-module',
    path,
    declarations: [publicTag(tag)],
    exports: [
      { kind: 'js', name: tag.name, declaration },
      { kind: 'custom-element-definition', name: tag.tagName, declaration },
    ],
  };
}

/** Leaves the tags and their public members, each under the module that defines it in `dist`. */
export function publicApi() {
  return {
    name: 'public-api',
    packageLinkPhase({ customElementsManifest: manifest }) {
      manifest.modules = manifest.modules
        .flatMap((module) => tagsOf(module).map((tag) => publishedModule(module.path, tag)))
        .sort((a, b) => (a.path < b.path ? -1 : 1));
    },
  };
}
