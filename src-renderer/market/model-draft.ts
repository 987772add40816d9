// A market's model as it is typed. It keeps what was typed for the models that are not selected just now.
import { withBalancedRows } from '../../src-core/domain/dynamics.ts';
import { LIMITS } from '../../src-core/domain/limits.ts';
import type { CorrelationProcess, MarketModel, Regime } from '../../src-core/domain/model-schema.ts';
import { matrixOf } from '../../src-core/numerics/matrix.ts';
import type { FieldReader } from '../forms/field-reader.ts';
import { percentText } from '../trade/typed-values.ts';

export interface RegimeDraft {
  name: string;
  vols: string[];
  correlation: string;
  /** Below the diagonal: [i][j] for j < i. An entry that is empty or missing takes `correlation`. */
  pairs: (string | undefined)[][];
  /** Empty for the market's rate. */
  rate: string;
  probability: string;
  /** To each regime. */
  switches: { rate: string; jumps: string[] }[];
}

export type ProcessDraft = Record<Exclude<keyof CorrelationProcess, 'bounds'>, string> & { bounds: string[] };

export interface ModelDraft {
  type: MarketModel['type'];
  /** The other models use the first. */
  regimes: RegimeDraft[];
  /** An index, or -1 for probabilities. */
  start: number;
  hasJumps: boolean;
  /** For the pairs with none of their own. There is none while its correlation is empty. */
  process: ProcessDraft;
  ownPairs: (ProcessDraft & { places: number[] })[];
}

/** A market that was kept half typed has nulls for its unreadable numbers. */
export const numberText = (value?: number | null): string => (Number.isFinite(value) ? String(value) : '');
export const percentOrBlank = (value?: number | null): string => (typeof value === 'number' ? percentText(value) : '');

export const regimeName = ({ regimes }: ModelDraft, index: number): string =>
  regimes[index].name.trim() || `Regime ${index + 1}`;

function padTo<T>(list: T[], length: number, make: (i: number) => T): void {
  while (list.length < length) list.push(make(list.length));
}

/** Grows every list to the number of underlyings and regimes. */
export function fillIn(draft: ModelDraft, count: number): ModelDraft {
  for (const regime of draft.regimes) {
    padTo(regime.vols, count, (i) => regime.vols[i - 1]);
    padTo(regime.pairs, count, () => []);
    padTo(regime.switches, draft.regimes.length, () => ({ rate: '1', jumps: [] }));
    for (const { jumps } of regime.switches) padTo(jumps, count, () => '0');
  }
  return draft;
}

export function addRegime(draft: ModelDraft): void {
  const { vols, correlation, pairs, rate } = draft.regimes[draft.regimes.length - 1];
  const copied = { vols: [...vols], correlation, pairs: pairs.map((row) => [...row]), rate };
  draft.regimes.push({ name: '', ...copied, probability: '0', switches: [] });
  fillIn(draft, vols.length);
}

export function removeRegime(draft: ModelDraft, index: number): void {
  draft.regimes.splice(index, 1);
  for (const { switches } of draft.regimes) switches.splice(index, 1);
  if (draft.start >= index) draft.start = Math.max(0, draft.start - 1);
}

export const placeAfterRemoval = (place: number, removed: number): number =>
  place === removed ? -1 : place - Number(place > removed);

export function removeFromModel(draft: ModelDraft, place: number): void {
  for (const regime of draft.regimes) {
    const { vols, pairs, switches } = regime;
    for (const list of [vols, ...pairs, pairs, ...switches.map(({ jumps }) => jumps)]) list.splice(place, 1);
    // Two underlyings have only the one correlation.
    if (vols.length === 2) regime.correlation = pairs[1].pop()?.trim() || regime.correlation;
  }
  draft.ownPairs = draft.ownPairs.filter(({ places }) => !places.includes(place));
  for (const pair of draft.ownPairs) pair.places = pair.places.map((one) => placeAfterRemoval(one, place));
}

/** A stochastic correlation that has not been typed yet starts at, and reverts to, the first regime's. */
export function setModelType(draft: ModelDraft, type: ModelDraft['type']): void {
  const [first] = draft.regimes;
  if (type === 'regime-switching' && draft.regimes.length === 1) addRegime(draft);
  if (type === 'stochastic-correlation' && !draft.process.correlation && draft.ownPairs.length === 0) {
    const startingAt = (correlation: string): ProcessDraft => ({
      ...processDraft({}),
      correlation,
      longRunCorrelation: correlation,
    });
    draft.process = startingAt(first.correlation);
    draft.ownPairs = first.pairs.flatMap((row, i) =>
      row.flatMap((text, j) => (text?.trim() ? { ...startingAt(text), places: [j, i] } : [])),
    );
  }
  draft.type = type;
}

export function processDraft(process: Partial<CorrelationProcess>): ProcessDraft {
  const { correlation, longRunCorrelation = 0, meanReversion = 3, correlationVol = 0.5, bounds = [-1, 1] } = process;
  return {
    correlation: numberText(correlation),
    longRunCorrelation: numberText(longRunCorrelation),
    meanReversion: numberText(meanReversion),
    correlationVol: percentOrBlank(correlationVol),
    bounds: bounds.map(numberText),
  };
}

function correlationDraft({ correlation = 0 }: Regime): Pick<RegimeDraft, 'correlation' | 'pairs'> {
  if (!Array.isArray(correlation)) return { correlation: numberText(correlation), pairs: [] };
  if (correlation.length <= 2)
    return { correlation: numberText(correlation.length > 1 ? correlation[1][0] : 0), pairs: [] };
  return { correlation: '0', pairs: correlation.map((row, i) => row.slice(0, i).map(numberText)) };
}

export function modelDraft(model: MarketModel, names: string[]): ModelDraft {
  const chain = model.type === 'regime-switching' ? model : undefined;
  const jacobi = model.type === 'stochastic-correlation' ? model : undefined;
  const given: Regime[] = model.type === 'regime-switching' ? model.regimes : [model];
  const regimes = given.map((regime, from) => ({
    name: regime.name ?? '',
    vols: regime.vols.map(percentOrBlank),
    ...correlationDraft(regime),
    rate: percentOrBlank(regime.rate),
    probability: percentOrBlank(chain?.startProbabilities?.[from] ?? Number(from + 1 === (chain?.startRegime ?? 1))),
    switches: (chain?.generator[from] ?? [0]).map((rate, to) => ({
      rate: to === from ? '0' : numberText(rate),
      jumps: chain?.switchJumps?.[from][to].map(percentOrBlank) ?? [],
    })),
  }));
  const ownPairs = (jacobi?.pairs ?? []).map((pair) => ({
    ...processDraft(pair),
    places: pair.underlyings.map((name) => names.indexOf(name)),
  }));
  const start = chain?.startProbabilities ? -1 : (chain?.startRegime ?? 1) - 1;
  const hasJumps = chain?.switchJumps !== undefined;
  const draft = fillIn(
    { type: model.type, regimes, start, hasJumps, process: processDraft(jacobi ?? {}), ownPairs },
    names.length,
  );
  for (const { places, correlation } of ownPairs.filter(({ places }) => !places.includes(-1))) {
    if (names.length === 2) draft.regimes[0].correlation = correlation;
    else draft.regimes[0].pairs[Math.max(...places)][Math.min(...places)] = correlation;
  }
  return draft;
}

const readVols = (field: string, { vols }: RegimeDraft, reader: FieldReader): number[] =>
  vols.map((text, i) => reader.vol(`${field}.vols[${i}]`, text));

function readDiffusion(field: string, regime: RegimeDraft, reader: FieldReader): Regime {
  const vols = readVols(field, regime, reader);
  if (vols.length === 1) return { vols };
  const common = reader.fraction(`${field}.correlation`, regime.correlation);
  if (!regime.pairs.some((row) => row.some((text) => text?.trim()))) return { vols, correlation: common };
  const below = regime.pairs.map((row, i) =>
    row.map((text, j) => (text?.trim() ? reader.fraction(`${field}.correlation[${j}][${i}]`, text) : common)),
  );
  return {
    vols,
    correlation: matrixOf(vols.length, (i, j) => (i === j ? 1 : (below[Math.max(i, j)][Math.min(i, j)] ?? common))),
  };
}

function readProcess(field: string, draft: ProcessDraft, reader: FieldReader): CorrelationProcess {
  return {
    correlation: reader.fraction(`${field}.correlation`, draft.correlation),
    meanReversion: reader.fraction(`${field}.meanReversion`, draft.meanReversion),
    longRunCorrelation: reader.fraction(`${field}.longRunCorrelation`, draft.longRunCorrelation),
    correlationVol: reader.percent(`${field}.correlationVol`, draft.correlationVol, 0, 1000),
    bounds: draft.bounds.map((text, i) => reader.fraction(`${field}.bounds[${i}]`, text)),
  };
}

export function readModel(draft: ModelDraft, names: string[], reader: FieldReader): MarketModel {
  const { type, regimes, process, ownPairs } = draft;
  const field = 'market.model';
  if (type === 'constant') return { type, ...readDiffusion(field, regimes[0], reader) };
  if (type === 'stochastic-correlation') {
    const pairs = ownPairs.map((pair, k) => ({
      ...readProcess(`${field}.pairs[${k}]`, pair, reader),
      underlyings: pair.places.map((place, i) => reader.name(`${field}.pairs[${k}].underlyings[${i}]`, names[place])),
    }));
    return {
      type,
      vols: readVols(field, regimes[0], reader),
      ...((process.correlation.trim() || (pairs.length === 0 && names.length > 1)) &&
        readProcess(field, process, reader)),
      ...(pairs.length > 0 && { pairs }),
    };
  }
  const jump = (from: number, to: number, i: number): number =>
    from === to
      ? 0
      : reader.percent(
          `${field}.switchJumps[${from}][${to}][${i}]`,
          regimes[from].switches[to].jumps[i],
          -LIMITS.jump,
          LIMITS.jump,
        );
  return {
    type,
    regimes: regimes.map((regime, i) => ({
      ...(regime.name.trim() && { name: regime.name.trim() }),
      ...readDiffusion(`${field}.regimes[${i}]`, regime, reader),
      ...(regime.rate.trim() && { rate: reader.rate(`${field}.regimes[${i}].rate`, regime.rate) }),
    })),
    generator: withBalancedRows(
      matrixOf(regimes.length, (i, j) =>
        i === j ? 0 : reader.fraction(`${field}.generator[${i}][${j}]`, regimes[i].switches[j].rate),
      ),
    ),
    ...(draft.start >= 0
      ? { startRegime: draft.start + 1 }
      : {
          startProbabilities: regimes.map(({ probability }, i) =>
            reader.percent(`${field}.startProbabilities[${i}]`, probability, 0, 1),
          ),
        }),
    ...(draft.hasJumps && {
      switchJumps: regimes.map((_, from) => regimes.map((_, to) => names.map((_, i) => jump(from, to, i)))),
    }),
  };
}
