import { expect, test } from 'vitest';
import { sweep } from '../../src-core/analysis/sweep.ts';
import { PRESETS } from '../../src-renderer/trade/presets.ts';
import { overBothSpots } from '../../src-renderer/views/price/chart-requests.ts';

// Each refinement costs about three times the one before, so a few too many turn a second into half a minute.
test.each(PRESETS.filter(({ request }) => request.market.spots.length === 2))(
  'the exercise map is whole after a few refinements: $name',
  ({ request }) => {
    const american = { ...request, contract: { ...request.contract, exercise: { style: 'american' } } };
    const { parts, assemble } = sweep.plan(overBothSpots(american, true));
    let refinements = 0;
    const { points } = assemble(parts.map((part) => sweep.run(part, () => refinements++)));
    expect(points.filter((point) => point.error)).toEqual([]);
    expect(refinements).toBeLessThanOrEqual(6);
  },
);
