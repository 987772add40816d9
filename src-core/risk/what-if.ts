// A book's P&L in one scenario, without its value today. The rough kind is quick enough to follow a slider.
import type { Analysis } from '../analysis/analysis.ts';
import { attempt } from '../domain/failure.ts';
import { validate, within } from '../domain/validate.ts';
import { checkMarket } from '../market/rules.ts';
import type { WhatIf } from './answers.ts';
import { blocksOf, gatherBlocks, valueBlock, type BlockColumn, type BlockPart } from './blocks.ts';
import { whatIfSchema } from './inputs.ts';
import { idOf } from './position.ts';
import { applyScenario } from './shock.ts';
import { allFinished } from './totals.ts';

export const whatIf: Analysis<BlockPart, BlockColumn[], WhatIf> = {
  plan(unchecked) {
    const input = validate(whatIfSchema, unchecked);
    const { book, scenario, isRough, bookWarnings = [] } = input;
    const market = checkMarket(input.market);
    within('scenario', () => applyScenario(scenario, market));
    const blocks = blocksOf(input, [scenario]);
    const parts = isRough ? [{ ...blocks[0], rows: book, isRough }] : blocks;
    const ids = book.map(idOf);
    return {
      parts,
      assemble: (outputs) =>
        attempt(() => {
          const positions = ids.map((id) => ({ id, hasValue: true }));
          const { scenarios, warnings } = gatherBlocks(positions, parts, allFinished(outputs));
          const currency = market.currencies[0].name || undefined;
          return { ...scenarios[0], ids, currency, warnings: [...bookWarnings, ...warnings] };
        }),
    };
  },
  run: valueBlock,
};
