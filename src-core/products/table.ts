// Every product. A new one needs a file of its own, and a row here.
import { z } from 'zod';
import { basket } from './basket.ts';
import { bestOf } from './best-of.ts';
import { correlationSwap } from './correlation-swap.ts';
import { digital } from './digital.ts';
import { dualStrike } from './dual-strike.ts';
import { exchange } from './exchange.ts';
import { note } from './note.ts';
import type { Product } from './product.ts';
import { quanto } from './quanto.ts';
import { spread } from './spread.ts';
import { twoAssetDigital } from './two-asset-digital.ts';
import { vanilla } from './vanilla.ts';
import { varianceSwap } from './variance-swap.ts';
import { worstOf } from './worst-of.ts';

// prettier-ignore
const TABLE = [
  vanilla,
  digital,
  quanto,
  exchange,
  spread,
  basket,
  bestOf,
  worstOf,
  dualStrike,
  twoAssetDigital,
  note,
  varianceSwap,
  correlationSwap,
];

type Schema = (typeof TABLE)[number]['schema'];

export const payoffSchema = z.discriminatedUnion('type', TABLE.map(({ schema }) => schema) as [Schema, ...Schema[]]);

export type PayoffTerms = z.infer<Schema>;
export type ProductType = PayoffTerms['type'];

export const PRODUCTS = Object.fromEntries(TABLE.map((one) => [one.schema.shape.type.value, one as Product])) as Record<
  ProductType,
  Product
>;

export const PRODUCT_TYPES = Object.keys(PRODUCTS) as ProductType[];
