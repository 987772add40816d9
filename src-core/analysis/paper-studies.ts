// The papers' figures as studies. Where a paper leaves out a setting, the title says what is used.
import * as examples from '../requests/examples.ts';
import type { EngineName } from '../domain/method.ts';
import { evenlySpaced } from '../numerics/matrix.ts';
import { withField } from '../requests/fields.ts';
import type { Request } from '../requests/released.ts';
import type { StudyRequest } from './study.ts';
import type { SweepRequest } from './sweep.ts';

export interface PaperStudy {
  id: string;
  paper: string;
  study: StudyRequest<Request>;
}

type Axis = SweepRequest['axes'][number];
type Entry = [figure: string, caption: string, study: Omit<StudyRequest<Request>, 'title'>];

const axis = (field: string, from: number, to: number, count: number): Axis => ({ field, from, to, count });
const only = (request: Request, ...axes: Axis[]): StudyRequest<Request>['sweeps'] => [{ name: 'Model', request, axes }];
const on = (request: Request, engine: EngineName): Request => ({ ...request, method: { engine } });

function christara(): Entry[] {
  const exchange = (model: Request['model']): Request => ({ ...examples.REGIME_EXCHANGE, model });
  const secondSpot = axis('market.spots[1]', 40, 200, 41);
  const maturities = [axis('contract.maturity', 1, 10, 19)];
  const regimes = [
    ['Constant correlation 0.1', 0],
    ['Two regimes', 0.3],
  ] as const;
  return [
    [
      '4.1',
      'Exchange option against maturity',
      {
        sweeps: regimes.map(([name, rate]) => ({
          name,
          request: exchange(examples.correlationRegimes(rate)),
          axes: maturities,
        })),
      },
    ],
    [
      '4.2',
      'Exchange option under two regimes',
      { regime: 'each', sweeps: only(exchange(examples.correlationRegimes(0.03, 1.3)), secondSpot) },
    ],
    [
      '4.3',
      'Exchange option under stochastic correlation',
      {
        sweeps: [0.1, 0.7].map((today) => ({
          name: `Correlation ${today}`,
          request: exchange(examples.jacobi([0.2, 0.3], today, 1.2, 0.1, 1)),
          axes: [secondSpot],
        })),
      },
    ],
  ];
}

function leung(): Entry[] {
  const speeds = evenlySpaced(0.5, 3, 6);
  const speed: Axis = {
    field: 'model.meanReversion',
    values: speeds,
    tied: [{ field: 'model.correlationVol', values: speeds.map((value) => Math.sqrt(value / 12)) }],
  };
  const bestOf = (along: Axis): StudyRequest<Request>['sweeps'] =>
    [-0.6, -0.1, 0.4].map((today) => ({
      name: `Correlation today ${today}`,
      request: {
        contract: { payoff: { type: 'best-of', option: 'call', strike: 0 }, maturity: 1 },
        market: { spots: [100, 100], rate: 0.05 },
        model: examples.jacobi([0.2, 0.3], today, 2, -0.1, 1),
      },
      axes: [along],
    }));
  const engines: EngineName[] = ['pde', 'asymptotic', 'monte-carlo'];
  return [
    [
      '5.1',
      'Spread option against mean reversion, by engine',
      { sweeps: engines.map((name) => ({ name, request: on(examples.JACOBI_SPREAD, name), axes: [speed] })) },
    ],
    [
      '5.2',
      'Max option against long-run correlation (spots taken as 100)',
      { sweeps: bestOf(axis('model.longRunCorrelation', -0.5, 0.5, 21)) },
    ],
    [
      '5.3',
      'Max option against mean reversion (spots taken as 100)',
      { sweeps: bestOf(axis('model.meanReversion', 1.25, 10, 36)) },
    ],
  ];
}

function kim(): Entry[] {
  const spots = [0, 1].map((asset) => axis(`market.spots[${asset}]`, 5, 150, 30));
  const prices = only(examples.REGIME_DUAL_STRIKE, ...spots);
  const [firstStrike, secondStrike] = [0, 1].map((asset) => axis(`contract.payoff.strikes[${asset}]`, 30, 70, 9));
  const [maturity, rate] = [axis('contract.maturity', 1 / 12, 1, 12), axis('model.generator[1][0]', 2, 20, 10)];
  const smiles = (panel: string, now: number, later: number): Entry[] => {
    const request = withField(
      { ...examples.REGIME_DUAL_STRIKE, model: examples.oneSwitch(now, later) },
      'contract.maturity',
      0.25,
    );
    const higherVol = axis(`model.regimes[${later > now ? 0 : 1}].vols[0]`, 0.4, 1.3, 10);
    const pairs: [number, string, Axis, Axis][] = [
      [4, 'the two strikes', firstStrike, secondStrike],
      [5, 'strike and maturity', firstStrike, maturity],
      [6, 'strike and switch rate', firstStrike, rate],
      [7, 'strike and the higher vol', firstStrike, higherVol],
      [8, 'strike and later correlation', firstStrike, axis('model.regimes[0].correlation', -0.8, 0.8, 9)],
      [9, 'maturity and the higher vol', maturity, higherVol],
      [10, 'maturity and switch rate', maturity, rate],
    ];
    return pairs.map(([figure, what, ...axes]) => [
      `${figure}${panel}`,
      `Implied vol over ${what}, vol ${later > now ? 'rising' : 'falling'}`,
      { output: 'impliedVol', chart: 'surface', sweeps: [{ name: 'Model', request, axes, implied: 'vol' }] },
    ]);
  };
  return [
    ['2a', 'Dual-strike call after the switch', { chart: 'surface', regime: 1, sweeps: prices }],
    ['2b', 'Dual-strike call before the switch', { chart: 'surface', regime: 2, sweeps: prices }],
    ['2c', 'The difference between the two', { chart: 'surface', output: 'regimeRange', sweeps: prices }],
    ...[...smiles('a', 0.3, 0.8), ...smiles('b', 0.8, 0.3)].sort(([a], [b]) => parseInt(a) - parseInt(b)),
  ];
}

function chiarella(): Entry[] {
  const [spot, maturity] = [axis('market.spots[0]', 1, 20, 77), axis('contract.maturity', 0, 1, 21)];
  const [two, four] = [examples.TWO_REGIME_PUT, examples.FOUR_REGIME_PUT].map((request) => ({
    ...request,
    method: { tolerance: 1e-3 },
  }));
  const surfaces = (figure: number, request: Request, count: number): Entry[] =>
    Array.from({ length: count }, (_, k) => [
      `${figure}${'abcd'[k]}`,
      `American put over spot and maturity, regime ${k + 1} of ${count}`,
      { chart: 'surface', regime: k + 1, sweeps: only(request, { ...spot, count: 39 }, maturity) },
    ]);
  const withGreeks = { ...four, greeks: true };
  const nearExpiry = { field: 'contract.maturity', values: evenlySpaced(0.04, 1, 25).map((root) => root * root) };
  const byEngine = (['lines', 'pde'] as const).map((engine) => ({
    name: engine,
    request: { ...withGreeks, method: { engine, tolerance: 1e-3 } },
    axes: [{ ...spot, count: 39 }],
  }));
  return [
    ['1', 'American put, two regimes', { regime: 'each', sweeps: only(two, spot) }],
    ...surfaces(2, two, 2),
    ['3', 'American put, four regimes', { regime: 'each', sweeps: only(four, spot) }],
    ...surfaces(4, four, 4),
    [
      '5',
      'Exercise boundaries, four regimes',
      { output: 'boundary', regime: 'each', sweeps: only(on(four, 'lines'), nearExpiry) },
    ],
    ['6', 'Delta, four regimes', { output: 'delta[0]', regime: 'each', sweeps: only(withGreeks, spot) }],
    [
      '7',
      "Delta from the lines' own unknown, and by differences",
      { output: 'delta[0]', regime: 'each', sweeps: byEngine },
    ],
    [
      '8',
      'Gamma, four regimes',
      { output: 'gamma[0][0]', regime: 'each', sweeps: only(withGreeks, { ...spot, count: 191 }) },
    ],
  ];
}

const PAPERS: [key: string, paper: string, entries: () => Entry[]][] = [
  ['christara', 'Christara and Leung', christara],
  ['leung', 'Leung, Christara and Dang', leung],
  ['kim', 'Kim, Jeong and Shin', kim],
  ['chiarella', 'Chiarella et al.', chiarella],
];

export function paperStudies(): PaperStudy[] {
  return PAPERS.flatMap(([key, paper, entries]) =>
    entries().map(([figure, caption, study]) => ({
      id: `${key}-${figure}`,
      paper,
      study: { title: `Figure ${figure}: ${caption}`, ...study },
    })),
  );
}
