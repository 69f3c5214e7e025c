import { randomUUID } from 'node:crypto';

/** The Content-Security-Policy of a test page, by directive. */
export const STRICT_POLICY = {
  'default-src': "'none'",
  'script-src': "'self'",
  'style-src': "'self'",
  'img-src': "'self' blob: data:",
  'media-src': "'self' blob:",
  'connect-src': "'self'",
  'require-trusted-types-for': "'script'",
  // Vue, which some tests import, makes its policy as it loads.
  'trusted-types': 'lit-html vue',
};

/** Puts test pages under a policy, with a nonce for the runner's inline scripts. */
export function policyPlugin(policy) {
  return {
    name: 'content-security-policy',
    transform(context) {
      // The runner's page for debugging by hand is not written for a policy.
      if (context.path !== '/' || !context.query['wtr-session-id']) return undefined;
      const nonce = randomUUID();
      const directives = { ...policy, 'script-src': `${policy['script-src']} 'nonce-${nonce}'` };
      const header = Object.entries(directives).filter(([, value]) => value);
      context.set('Content-Security-Policy', header.map((pair) => pair.join(' ')).join('; '));
      return context.body.replaceAll('<script', `<script nonce="${nonce}"`);
    },
  };
}
