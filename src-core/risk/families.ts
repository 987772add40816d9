// Later states of one trade that can be valued on the same paths.
import { isSame } from '../domain/same.ts';
import type { ResolvedTrade } from '../contracts/timeline.ts';
import type { Market } from '../market/market.ts';

/** A state is compared with so many of the last that were unlike all before them. */
const FAMILIES_KEPT = 8;

function withoutSpots({ model, underlyings, ...rest }: Market): object {
  return {
    model: { ...model, startRegime: undefined, startProbabilities: undefined },
    underlyings: underlyings.map((one) => ({ ...one, spot: undefined })),
    ...rest,
  };
}

/** Places in the list, of states that differ only in their spots and their starting regimes. */
export function familiesOf(states: ResolvedTrade[]): number[][] {
  const families: { likeness: object; places: number[] }[] = [];
  states.forEach(({ market, timeline }, place) => {
    const likeness = [withoutSpots(market), timeline];
    // A spot beyond a level that is always watched makes another contract.
    const kin = timeline.isWatchedAlways ? [] : families.slice(-FAMILIES_KEPT);
    const family = kin.find((one) => isSame(one.likeness, likeness));
    if (family) family.places.push(place);
    else families.push({ likeness, places: [place] });
  });
  return families.map(({ places }) => places);
}
