import { html, nothing } from 'lit';
import { blocked, decide, type Policy, type PolicyRequest } from '../../../source/core/policy.js';
import type { Translate } from '../localize.js';
import type { Candidate } from './plan.js';

/** One consent covers a web host, or with `''` all that comes over XMPP. */
const hostOf = ({ url }: PolicyRequest) => (url ? new URL(url).host : '');

/** Applies the policy to a tag's requests, and remembers what the user has allowed. */
export class Consent {
  /** The host that the policy wants the user to be asked about. */
  pendingHost?: string;

  readonly #policy: Policy | undefined;
  readonly #allowedHosts: Set<string>;

  constructor(policy: Policy | undefined, allowedHosts = new Set<string>()) {
    this.#policy = policy;
    this.#allowedHosts = allowedHosts;
  }

  isGiven(request: PolicyRequest | undefined): boolean {
    return !!request && this.#allowedHosts.has(hostOf(request));
  }

  /** Throws unless the request may go ahead. Reading the cache needs no consent. */
  check(request: PolicyRequest, { isCache, needsConsent }: Candidate) {
    const decision = decide(this.#policy, request);
    if (decision === 'deny') throw blocked(request);
    if ((decision === 'allow' && !needsConsent) || isCache || this.isGiven(request)) return;
    this.pendingHost ??= hostOf(request);
    throw blocked(request);
  }

  allowPendingHost() {
    if (this.pendingHost !== undefined) this.#allowedHosts.add(this.pendingHost);
  }
}

/** The button with which the user allows a load. `label` replaces the one that names only the host. */
export function renderConsent(
  loader: { pendingHost?: string; consent(): void },
  t: Translate<'media.load' | 'media.load-from'>,
  label?: string,
) {
  const host = loader.pendingHost;
  if (host === undefined) return nothing;
  const allow = (event: Event) => {
    // The image may be inside a link.
    event.preventDefault();
    loader.consent();
  };
  const text = host ? (label ?? t('media.load-from', { host })) : t('media.load');
  return html`<button part="consent" type="button" @click=${allow}>${text}</button>`;
}
