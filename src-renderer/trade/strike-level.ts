// What a strike or a barrier typed in percent is a percentage of.
import { PRODUCTS, type ProductType } from '../../src-core/products/table.ts';

export interface Level {
  /** Follows "of": "the spot". */
  name: string;
  value: number;
  /** It is the initial level, so a number too large to be a multiple of it is a percentage. */
  isShare?: boolean;
}

/** Today's level of whatever the payoff sets against strike number `index`, so that 100% is at the money. */
export function strikeLevel(type: string, spots: number[], weights: number[] = [], index = 0): Level {
  if (type === 'basket')
    return { name: 'the basket', value: spots.reduce((sum, spot, i) => sum + spot * (weights[i] ?? 1), 0) };
  if (type === 'spread') return { name: 'the spread', value: spots[0] - spots[1] };
  if (type === 'best-of') return { name: 'the highest spot', value: Math.max(...spots) };
  if (type === 'worst-of') return { name: 'the lowest spot', value: Math.min(...spots) };
  const hasSeveral = PRODUCTS[type as ProductType]?.fields.some(
    ({ unit, columns }) => unit === 'strike' && columns.length > 1,
  );
  return { name: hasSeveral ? `spot ${index + 1}` : 'the spot', value: spots[index] };
}

/** The same, for a contract with initial levels. */
export function initialLevel(type: string, assets: number, weights?: number[], index?: number): Level {
  const { value } = strikeLevel(type, new Array(assets).fill(1), weights, index);
  return { name: 'the initial level', value, isShare: value === 1 };
}
