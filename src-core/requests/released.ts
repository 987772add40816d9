// The library's `Request` and `Contract`. Users' programs switch on a payoff's type, so these never gain one: a later
// product is typed as an `AnyRequest`.
import type { Contract as FlatContract, Request as FlatRequest } from './flat.ts';

type ReleasedType =
  'vanilla' | 'digital' | 'quanto' | 'exchange' | 'spread' | 'basket' | 'best-of' | 'worst-of' | 'dual-strike';

export type Contract = Omit<FlatContract, 'payoff'> & {
  payoff: Extract<FlatContract['payoff'], { type: ReleasedType }>;
};

export type Request = Omit<FlatRequest, 'contract'> & { contract: Contract };
