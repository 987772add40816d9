// The runs that value a book, or look ahead for a note.
import { describeTrade, formatNumber } from '../analysis/describe.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { isFailure } from '../domain/failure.ts';
import { counted } from '../domain/words.ts';
import type { Daily } from '../day/answers.ts';
import type { DailyInput } from '../day/inputs.ts';
import * as day from '../day/tabulate.ts';
import type {
  Backtest,
  BookValue,
  Pnl,
  PositionValue,
  ReverseStress,
  Risk,
  RiskGrid,
  ValueAtRisk,
} from '../risk/answers.ts';
import type {
  BacktestInput,
  DatedRiskGridInput,
  DatedRiskInput,
  DatedValueAtRiskInput,
  ReverseStressInput,
} from '../risk/inputs.ts';
import * as outlook from '../risk/outlook-answer.ts';
import type { NoteOutlookInput } from '../risk/outlook.ts';
import { greekFigures } from '../risk/greek-figures.ts';
import * as rows from '../risk/tabulate.ts';
import * as greeks from '../risk/tabulate-greeks.ts';
import * as tail from '../risk/tabulate-tail.ts';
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

const detail = (tables: Table[]): Table[] => tables.map((one) => ({ ...one, isDetail: true }));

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
    ...greekFigures(answer),
  ],
  tables: (_, answer) => [
    ...detail(table('Positions', rows.positionRows(answer))),
    ...detail(table('Profit since dealt', rows.profitRows(answer))),
    ...table('Scenarios', rows.scenarioRows(answer)),
    ...(answer.byRegime.length > 1 ? table('By regime', rows.regimeValueRows(answer)) : []),
    ...(answer.greeks
      ? [
          ...table('Greeks of the book', greeks.bookGreekRows(answer), 0),
          ...table('Greeks by underlying', greeks.underlyingRows(answer)),
          ...table('Greeks by pair', greeks.pairRows(answer)),
          ...table('FX delta', greeks.fxDeltaRows(answer)),
          ...detail(table('Greeks by factor', greeks.factorRows(answer), 3)),
          ...detail(table('Greeks by trade', greeks.tradeGreekRows(answer), 2)),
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
  // It is one standard error here, as programs that read a saved run's `errorEstimate` were promised.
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
    ...table('Value at risk', tail.valueAtRiskRows(answer)),
    ...table('Contributions', tail.contributionRows(answer)),
    ...table('Worst scenarios', tail.worstScenarioRows(answer)),
    ...table('Positions', rows.positionRows(answer)),
  ],
};

/** The most that a day's report lists of notes, or of contributions. The workbook has the rest. */
const LISTED = 15;

function leading(title: string, whole: string, cells: Rows): Table[] {
  if (cells.length <= LISTED + 1) return table(title, cells);
  return [...table(`${title}: the first ${LISTED}`, cells.slice(0, LISTED + 1)), ...detail(table(whole, cells))];
}

export const daily: Kind<DailyInput, Daily> = {
  label: 'Daily run',
  summary: (input) => `Daily run of ${input.bookName}: ${bookText(input)}`,
  hasHeadline: true,
  values: (_, answer) => [...answer.figures, ...positionValues(answer.positions)],
  tables(input, answer) {
    const { change, currency, valueAtRisk: risks, models } = answer;
    const headlines = day.headlinesOf(answer).map(({ label, amount, note }) => [label, amount, note]);
    return [
      ...detail(table('Summary', [['Figure', 'Amount', 'Note'], ...headlines])),
      ...table('Limits', day.limitRows(answer)),
      ...(change ? table(`Change since ${change.since}`, rows.waterfallRows(change, currency)) : []),
      ...table('What happened', day.happeningRows(answer.happenings, currency), 3),
      ...leading('Notes nearest a trigger', 'Triggers', day.triggerRows(answer)),
      ...risk.tables(input, answer),
      ...table(`Value at risk, by the ${risks.method} method`, tail.valueAtRiskRows(risks)),
      ...leading('Largest contributions', 'Contributions', tail.contributionRows(risks)),
      ...(models.length > 1 ? table('Rival models', day.modelRows(answer)) : []),
    ];
  },
};

export const backtest: Kind<BacktestInput, Backtest> = {
  label: 'Back-test',
  summary: (input) => `Back-test (${input.method ?? 'historical'}): ${bookText(input)}`,
  values: (_, { exceptions, kupiec, christoffersen }) =>
    Object.entries({ Exceptions: exceptions, Kupiec: kupiec.statistic, Christoffersen: christoffersen.statistic }).map(
      ([name, value]) => ({ name, value, errorEstimate: null }),
    ),
  tables: (_, answer) => [
    ...table('Back-test', tail.backtestRows(answer)),
    ...table('Exceptions', tail.exceptionRows(answer)),
  ],
};

export const reverseStress: Kind<ReverseStressInput, ReverseStress> = {
  label: 'Reverse stress',
  summary: (input) => `Reverse stress: ${bookText(input)}`,
  hasHeadline: true,
  values: (_, answer) => [gain('the worst move', answer), ...answer.byRegime.map((one) => gain(one.name, one))],
  tables: (_, answer) => [
    ...table('The worst move', tail.moveRows(answer), 2),
    ...table('By regime', tail.stressRows(answer)),
    ...table('By trade', rows.drillDownRows(answer.ids, answer, answer.currency)),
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
