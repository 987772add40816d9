// The runs that value a book, or look ahead for a note.
import { describeTrade, formatNumber } from '../analysis/describe.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { isFailure } from '../domain/failure.ts';
import { counted } from '../domain/words.ts';
import type { BookValue, Pnl, PositionValue, Risk, RiskGrid, ValueAtRisk } from '../risk/answers.ts';
import type { DatedRiskGridInput, DatedRiskInput, DatedValueAtRiskInput } from '../risk/inputs.ts';
import * as outlook from '../risk/outlook-answer.ts';
import type { NoteOutlookInput } from '../risk/outlook.ts';
import * as rows from '../risk/tabulate.ts';
import type { Kind, Table, Value } from './kind.ts';

const bookText = ({ book, market }: Pick<DatedRiskInput, 'book' | 'market'>): string =>
  `${counted(book.length, 'position')} on ${market.valuationDate}`;
const total = (name: string, { value, errorEstimate }: Omit<BookValue, 'isComplete'>): Value => ({
  name,
  value,
  errorEstimate,
});
const gain = (name: string, { pnl, errorEstimate }: Pnl): Value => ({
  name: `P&L: ${name}`,
  value: pnl,
  errorEstimate,
});
const table = (title: string, cells: Rows, labels = 1): Table[] =>
  cells.length > 1 ? [{ title, rows: cells, labels }] : [];

function positionValues(positions: PositionValue[]): Value[] {
  return positions.flatMap((position) => (isFailure(position) ? [] : total(`Trade ${position.id}`, position)));
}

export const risk: Kind<DatedRiskInput, Risk> = {
  label: 'Book',
  summary: (input) =>
    `Book: ${bookText(input)}${input.scenarios?.length ? `, ${counted(input.scenarios.length, 'scenario')}` : ''}`,
  hasHeadline: true,
  values: (_, answer) => [
    total('Value', answer),
    ...answer.scenarios.map((scenario) => gain(scenario.name, scenario)),
    ...(answer.byRegime.length > 1 ? answer.byRegime.map((regime) => total(`Value in ${regime.name}`, regime)) : []),
    ...positionValues(answer.positions),
  ],
  tables: (_, answer) => [
    ...table('Positions', rows.positionRows(answer)),
    ...table('Profit since dealt', rows.profitRows(answer)),
    ...table('Scenarios', rows.scenarioRows(answer)),
    ...(answer.byRegime.length > 1 ? table('By regime', rows.regimeValueRows(answer)) : []),
    ...(answer.greeks
      ? [
          ...table('Greeks of the book', rows.bookGreekRows(answer.greeks), 0),
          ...table('Greeks by underlying', rows.underlyingRows(answer.greeks)),
          ...table('Greeks by pair', rows.pairRows(answer.greeks)),
          ...table('FX delta', rows.fxDeltaRows(answer.greeks)),
          ...table('Greeks by factor', rows.factorRows(answer.greeks), 3),
          ...table('Greeks by trade', rows.tradeGreekRows(answer), 2),
        ]
      : []),
  ],
};

export const riskGrid: Kind<DatedRiskGridInput, RiskGrid> = {
  label: 'P&L grid',
  summary: (input) => `P&L by ${input.axes.map(({ shock }) => shock).join(' and ')}: ${bookText(input)}`,
  hasHeadline: true,
  values: (_, grid) => [total('Value', grid), ...grid.points.map((point, k) => gain(rows.pointName(grid, k), point))],
  tables: (_, grid) => [...table('P&L', rows.gridRows(grid)), ...table('Positions', rows.positionRows(grid))],
};

export const valueAtRisk: Kind<DatedValueAtRiskInput, ValueAtRisk> = {
  label: 'Value at risk',
  summary: (input) =>
    `Value at risk (${input.method}${input.level ? `, ${formatNumber(100 * input.level)}%` : ''}): ${bookText(input)}`,
  hasHeadline: true,
  // The scenarios are the same on a rerun, but not between two runs, so the bars count the sampling error too.
  values: (_, answer) => [
    ...(
      [
        ['Value at risk', 'valueAtRisk'],
        ['Expected shortfall', 'expectedShortfall'],
      ] as const
    ).map(([name, key]) => ({
      name,
      value: answer[key],
      errorEstimate: answer.samplingError[key] + answer.pricingError,
    })),
    total('Value', answer),
  ],
  tables: (_, answer) => [
    ...table('Value at risk', rows.valueAtRiskRows(answer)),
    ...table('Contributions', rows.contributionRows(answer)),
    ...table('Worst scenarios', rows.worstScenarioRows(answer)),
    ...table('Positions', rows.positionRows(answer)),
  ],
};

export const noteOutlook: Kind<NoteOutlookInput, outlook.NoteOutlook> = {
  label: 'Note outlook',
  summary: (input) => `Outlook: ${describeTrade(input)}`,
  hasHeadline: true,
  values: (_, answer) => [
    ...outlook.outlookLines(answer).flatMap(([name, pick, scale = 1]) => {
      const figure = pick(answer);
      return figure ? { name, value: scale * figure.value, errorEstimate: scale * figure.errorEstimate } : [];
    }),
    ...answer.calls.map((call) => total(`Chance of a call on ${call.date}`, call)),
    ...answer.cashFlows.map((flow) => total(`Expected cash on ${flow.date}`, flow)),
    ...answer.correlations.map(({ shift }, k) =>
      total(`Price at a correlation shift of ${shift}`, answer.byCorrelation[k]),
    ),
  ],
  tables: (_, answer) => [
    ...table(`Outlook. ${outlook.RISK_NEUTRAL}`, outlook.outlookRows(answer)),
    ...table('Chance of a call (%)', outlook.callRows(answer)),
    ...table('Expected cash flows', outlook.expectedCashRows(answer)),
    ...table('Price against correlation', outlook.correlationRows(answer), 0),
  ],
};
