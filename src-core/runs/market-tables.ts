// A market in desk units.
import { formatNumber } from '../analysis/describe.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { dayAt, fromIsoDate } from '../dates/days.ts';
import { correlationMatrix, processOf, regimeNames, regimesOf, startWeights } from '../domain/model.ts';
import type { CurveTerms, DatedMarket } from '../market/schema.ts';
import { pairsOf } from '../numerics/matrix.ts';
import type { Table } from './kind.ts';
import { percentText, timeText } from './trade-tables.ts';

const inPercent = (share: number): string => (100 * share).toFixed(2);

function curveText(curve: CurveTerms = 0): string {
  if (typeof curve === 'number') return percentText(curve);
  return curve.times.map((time, k) => `${timeText(time)} ${percentText(curve.zeroRates[k])}`).join('; ');
}

function underlyingRows({ underlyings, model, currency = '', currencies = [] }: DatedMarket): Rows {
  const names = model.type === 'regime-switching' ? regimeNames(model).map((name) => `, ${name}`) : [''];
  const rows = underlyings.map((one, i) => [
    one.name,
    one.currency ?? currency,
    currencies.some(({ fx }) => fx === one.name) ? '' : curveText(one.dividendYield),
    one.volScale?.times
      .map((time, k) => `to ${timeText(time)} ${percentText(one.volScale?.values[k] ?? 1)}`)
      .join('; ') ?? '',
    formatNumber(one.spot, 10),
    ...regimesOf(model).map(({ vols }) => inPercent(vols[i])),
  ]);
  return [['Underlying', 'Currency', 'Yield', 'Term vols', 'Spot', ...names.map((name) => `Vol${name} (%)`)], ...rows];
}

function dividendRows({ underlyings, valuationDate }: DatedMarket): Rows {
  const today = fromIsoDate(valuationDate);
  const rows = underlyings.flatMap(({ name, dividends = [] }) => {
    const coming = dividends.filter(({ date }) => dayAt(date, today) > today);
    const texts = coming.map(
      ({ date, amount, proportion }) => `${timeText(date)} ${amount ?? percentText(proportion ?? 0)}`,
    );
    return coming.length > 0 ? [[name, texts.join('; ')]] : [];
  });
  return [['Underlying', 'Ex-dates and amounts'], ...rows];
}

function correlationRows({ underlyings, model }: DatedMarket): Rows {
  const pairs = pairsOf([...underlyings.keys()]);
  const names = (pair: number[]): string[] => pair.map((place) => underlyings[place].name);
  if (model.type !== 'stochastic-correlation') {
    const matrices = regimesOf(model).map(correlationMatrix);
    const rows = pairs.map(([i, j]) => [
      names([i, j]).join(' / '),
      ...matrices.map((matrix) => matrix[i][j].toFixed(3)),
    ]);
    return [['Pair', ...(model.type === 'constant' ? ['Correlation'] : regimeNames(model))], ...rows];
  }
  const rows = pairs.map(names).flatMap(([first, second]) => {
    const one = processOf(model, first, second);
    const terms = one ? [one.correlation, one.longRunCorrelation, one.meanReversion, one.correlationVol] : [];
    return one ? [[`${first} / ${second}`, ...terms.map((term) => term.toFixed(3))]] : [];
  });
  return [['Pair', 'Today', 'Long run', 'Mean reversion (a year)', 'Vol of correlation'], ...rows];
}

function regimeTables({ model, underlyings }: DatedMarket): Table[] {
  if (model.type !== 'regime-switching') return [];
  const [names, weights, { switchJumps = [] }] = [regimeNames(model), startWeights(model), model];
  const regimes = names.map((name, i) => [
    name,
    inPercent(weights[i]),
    model.regimes[i].rate === undefined ? '' : inPercent(model.regimes[i].rate),
    ...model.generator[i].map((rate, j) => (i === j ? '' : rate.toFixed(3))),
  ]);
  const switches = switchJumps.flatMap((row, i) =>
    row.flatMap((jumps, j) => (i === j ? [] : { name: `${names[i]} to ${names[j]}`, jumps })),
  );
  const jumps = switches.map(({ name, jumps: sizes }) => [
    name,
    sizes.map((jump, i) => `${underlyings[i].name} ${inPercent(Math.expm1(jump))}%`).join('; '),
  ]);
  const heading = ['Regime', 'Chance today (%)', 'Own rate (%)', ...names.map((name) => `To ${name} (a year)`)];
  return [
    { title: 'Regimes', rows: [heading, ...regimes], labels: 1 },
    { title: 'Jumps at a switch', rows: [['Switch', 'Moves'], ...jumps], labels: 2 },
  ];
}

export function marketTables(market: DatedMarket): Table[] {
  const { currency = '', rate, currencies = [], dividendModel } = market;
  const curves = [{ name: currency, rate }, ...currencies].map((one) => [one.name, curveText(one.rate)]);
  return [
    { title: `Market on ${market.valuationDate}`, rows: underlyingRows(market), labels: 4 },
    { title: 'Rates', rows: [['Currency', 'Zero rates'], ...curves], labels: 2 },
    {
      title: dividendModel === 'escrowed' ? 'Dividends, escrowed' : 'Dividends',
      rows: dividendRows(market),
      labels: 2,
    },
    ...regimeTables(market),
    { title: 'Correlations', rows: correlationRows(market), labels: 1 },
  ].filter(({ rows }) => rows.length > 1);
}
