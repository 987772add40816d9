// Turns a draft into a request, or into remarks on the fields at fault. Fields are named by their request paths.
import { withBalancedRows } from '../../src-core/domain/dynamics.ts';
import { attempt, isFailure } from '../../src-core/domain/failure.ts';
import { LIMITS } from '../../src-core/domain/limits.ts';
import type { Model, Regime } from '../../src-core/domain/model-schema.ts';
import { UNUSUAL_RATE } from '../../src-core/domain/warnings.ts';
import { matrixOf, vectorOf } from '../../src-core/numerics/matrix.ts';
import type { PayoffTerms } from '../../src-core/products/table.ts';
import type { Contract, FlatMarket, Request } from '../../src-core/requests/flat.ts';
import { parseRequest } from '../../src-core/requests/request.ts';
import { assetCount, regimeName, volCount, type Draft, type RegimeDraft } from './draft.ts';
import { strikeLevel, type Level } from './strike-level.ts';
import {
  hasPercentSign,
  parseFraction,
  parseLevel,
  parseNumber,
  parsePercent,
  parseYears,
  percentText,
  TypingError,
} from './typed-values.ts';

export interface Remark {
  field: string;
  /** Follows the field's label: "must be at most 1". */
  text: string;
  /** A question does not stop the pricing. */
  isQuestion?: boolean;
}

export interface DraftReading {
  /** Absent while any field is at fault. */
  request?: Request;
  remarks: Remark[];
  /** What each level that was typed in percent came to. */
  levels?: Remark[];
}

export class FieldReader {
  readonly remarks: Remark[] = [];
  readonly levels: Remark[] = [];

  read(field: string, text: string, parse: (text: string) => number = parseNumber): number {
    try {
      return parse(text);
    } catch (fault) {
      if (!(fault instanceof TypingError)) throw fault;
      this.remarks.push({ field, text: fault.message });
      return NaN;
    }
  }

  fraction(field: string, text: string): number {
    return this.read(field, text, parseFraction);
  }

  level(field: string, text: string, level: Level): number {
    const value = this.read(field, text, (typed) => parseLevel(typed, level));
    if (hasPercentSign(text))
      this.levels.push({ field, text: `is ${text.trim()} of ${level.name}: ${Number(value.toPrecision(10))}` });
    return value;
  }

  percent(field: string, text: string, lower: number, upper: number): number {
    const value = this.read(field, text, parsePercent);
    if (value < lower || value > upper)
      this.remarks.push({ field, text: `must be between ${100 * lower}% and ${100 * upper}%` });
    return value;
  }

  rate(field: string, text: string): number {
    const value = this.percent(field, text, -LIMITS.rate, LIMITS.rate);
    if (Math.abs(value) > UNUSUAL_RATE)
      this.ask(
        field,
        `is ${percentText(value)}% a year. Did you mean ${percentText(Number((value / 100).toPrecision(12)))}%?`,
      );
    return value;
  }

  vol(field: string, text: string): number {
    const value = this.percent(field, text, 0, LIMITS.vol);
    if (value > 0 && value < 0.01 && !text.includes('%'))
      this.ask(
        field,
        `is in percent, so this is ${percentText(value)}%. Did you mean ${Number((1e4 * value).toPrecision(12))}%?`,
      );
    return value;
  }

  private ask(field: string, text: string): void {
    this.remarks.push({ field, text, isQuestion: true });
  }
}

function readPayoff(draft: Draft, spots: number[], reader: FieldReader): PayoffTerms {
  const { payoff: type, option } = draft;
  const number = (name: string, text: string): number => reader.read(`contract.payoff.${name}`, text);
  if (type === 'exchange') return { type };
  const weights =
    type === 'basket'
      ? spots.map((_, i) => reader.fraction(`contract.payoff.weights[${i}]`, draft.assets[i].weight))
      : [];
  const level = (name: string, text: string, index = 0): number =>
    reader.level(`contract.payoff.${name}`, text, strikeLevel(type, spots, weights, index));
  if (type === 'dual-strike')
    return { type, strikes: [draft.strike, draft.secondStrike].map((text, i) => level(`strikes[${i}]`, text, i)) };
  const strike = level('strike', draft.strike);
  if (type === 'digital') return { type, option, strike, cash: number('cash', draft.cash) };
  if (type === 'quanto') return { type, option, strike, fixedRate: number('fixedRate', draft.fixedRate) };
  return type === 'basket' ? { type, option, strike, weights } : { type, option, strike };
}

function readContract(draft: Draft, spots: number[], reader: FieldReader): Contract {
  const contract: Contract = {
    payoff: readPayoff(draft, spots, reader),
    maturity: reader.read('contract.maturity', draft.expiry, parseYears),
  };
  if (draft.exercise === 'american') contract.exercise = { style: 'american' };
  if (draft.exercise === 'bermudan') {
    const dates = draft.dates
      .trim()
      .split(/[;\s]+|,(?=\s)|(?<=[a-z]|-\d+),/i)
      .filter(Boolean);
    contract.exercise = {
      style: 'bermudan',
      dates: dates.map((date, i) => reader.read(`contract.exercise.dates[${i}]`, date, parseYears)),
    };
  }
  if (draft.barrier !== 'none' && assetCount(draft) === 1) {
    const level = reader.level('contract.barrier.level', draft.level, strikeLevel('vanilla', spots));
    const rebate = reader.read('contract.barrier.rebate', draft.rebate);
    contract.barrier = { type: draft.barrier, level, rebate };
  }
  return contract;
}

function readMarket(draft: Draft, reader: FieldReader): FlatMarket {
  const assets = draft.assets.slice(0, assetCount(draft));
  return {
    spots: assets.map(({ spot }, i) => reader.read(`market.spots[${i}]`, spot)),
    rate: reader.rate('market.rate', draft.rate),
    dividendYields: assets.map(({ dividendYield }, i) =>
      reader.rate(`market.dividendYields[${i}]`, dividendYield.trim() || '0'),
    ),
    ...(draft.payoff === 'quanto' && { foreignRate: reader.rate('market.foreignRate', draft.foreignRate) }),
  };
}

function readDiffusion(
  field: string,
  regime: RegimeDraft,
  count: number,
  reader: FieldReader,
  mayDiffer: boolean,
): Regime {
  const vols = vectorOf(count, (i) => reader.vol(`${field}.vols[${i}]`, regime.vols[i]));
  if (count === 1) return { vols };
  const common = reader.fraction(`${field}.correlation`, regime.correlation);
  const pairs = regime.pairs.slice(0, count);
  if (!mayDiffer || count === 2 || pairs.flat().every((text) => text.trim() === ''))
    return { vols, correlation: common };
  const below = pairs.map((row, i) =>
    row.map((text, j) => (text.trim() ? reader.fraction(`${field}.correlation[${j}][${i}]`, text) : common)),
  );
  return { vols, correlation: matrixOf(count, (i, j) => (i === j ? 1 : below[Math.max(i, j)][Math.min(i, j)])) };
}

function readModel(draft: Draft, reader: FieldReader): Model {
  const { model: type, regimes } = draft;
  const count = volCount(draft);
  if (type === 'constant') return { type, ...readDiffusion('model', regimes[0], count, reader, true) };
  if (type === 'stochastic-correlation') {
    const { vols, correlation } = readDiffusion('model', regimes[0], count, reader, false);
    return {
      type,
      vols,
      correlation: typeof correlation === 'number' ? correlation : 0,
      meanReversion: reader.fraction('model.meanReversion', draft.meanReversion),
      longRunCorrelation: reader.fraction('model.longRunCorrelation', draft.longRunCorrelation),
      correlationVol: reader.percent('model.correlationVol', draft.correlationVol, 0, 1000),
      bounds: [draft.lowerBound, draft.upperBound].map((text, i) => reader.fraction(`model.bounds[${i}]`, text)),
    };
  }
  const jump = (from: number, to: number, asset: number): number =>
    from === to
      ? 0
      : reader.percent(
          `model.switchJumps[${from}][${to}][${asset}]`,
          regimes[from].switches[to].jumps[asset],
          -LIMITS.jump,
          LIMITS.jump,
        );
  return {
    type,
    regimes: regimes.map((regime, i) => ({
      name: regimeName(draft, i),
      ...readDiffusion(`model.regimes[${i}]`, regime, count, reader, true),
      ...(regime.rate.trim() && { rate: reader.rate(`model.regimes[${i}].rate`, regime.rate) }),
    })),
    generator: withBalancedRows(
      matrixOf(regimes.length, (i, j) =>
        i === j ? 0 : reader.fraction(`model.generator[${i}][${j}]`, regimes[i].switches[j].rate),
      ),
    ),
    ...(draft.start >= 0
      ? { startRegime: draft.start + 1 }
      : {
          startProbabilities: regimes.map(({ probability }, i) =>
            reader.percent(`model.startProbabilities[${i}]`, probability, 0, 1),
          ),
        }),
    ...(draft.hasJumps && {
      switchJumps: regimes.map((_, from) =>
        regimes.map((_, to) => vectorOf(assetCount(draft), (asset) => jump(from, to, asset))),
      ),
    }),
  };
}

export function readDraft(draft: Draft): DraftReading {
  const reader = new FieldReader();
  const market = readMarket(draft, reader);
  const typed: Request = {
    contract: readContract(draft, market.spots, reader),
    market,
    model: readModel(draft, reader),
    method: {
      engine: draft.engine,
      ...(draft.tolerance.trim() && { tolerance: reader.read('method.tolerance', draft.tolerance) }),
      ...draft.otherSettings,
    },
    greeks: true,
  };
  const { remarks, levels } = reader;
  if (remarks.some(({ isQuestion }) => !isQuestion)) return { remarks };
  const request = attempt(() => parseRequest(typed));
  if (!isFailure(request)) return { request, remarks, levels };
  const { field, message } = request.error;
  return { remarks: [...remarks, { field, text: message.replace(`${field} `, '') }] };
}
