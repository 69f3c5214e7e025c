import { XmppError } from '../../error.js';

export type Decision = 'allow' | 'ask' | 'deny';

/** What is about to be fetched or shown. There is a `url` only for the web. */
export interface PolicyRequest {
  from?: string;
  url?: string;
  cid?: string;
  type?: string;
}

/** Undefined leaves the decision to the default: ask for the web, allow the rest. */
export type Policy = (request: PolicyRequest) => Decision | undefined;

export function decide(policy: Policy | undefined, request: PolicyRequest): Decision {
  try {
    const decision = policy?.(request) ?? (request.url ? 'ask' : 'allow');
    return decision === 'allow' || decision === 'ask' ? decision : 'deny';
  } catch (error) {
    console.error(error);
    return 'deny';
  }
}

export const blocked = ({ url, from }: PolicyRequest) =>
  new XmppError('forbidden', `The policy does not allow media from ${url ?? from}.`, {
    condition: 'policy',
  });

/** Throws unless the policy allows the request, or asks and has the user's consent. */
export function enforce(policy: Policy | undefined, request: PolicyRequest, consent = false) {
  const decision = decide(policy, request);
  if (decision === 'deny' || (decision === 'ask' && !consent)) throw blocked(request);
}
