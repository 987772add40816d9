// Scenarios and grid axes as they are typed, in desk units.
import { attempt, invalid, type Failure } from '../../../src-core/domain/failure.ts';
import { evenlySpaced } from '../../../src-core/numerics/matrix.ts';
import type { RiskAxis, Scenario } from '../../../src-core/risk/inputs.ts';
import {
  parseFraction,
  parseNumber,
  parsePercent,
  parseTime,
  percentText,
  timeText,
  TypingError,
} from '../../trade/typed-values.ts';

export const SHOCKS = [
  { key: 'spot', label: 'Spot (%)', isPercent: true, hint: '-20 for all, or by name: -20; ALPHA 5' },
  { key: 'vol', label: 'Vol (points)', isPercent: true, hint: '8 for all, or by name: 8; ALPHA 2' },
  { key: 'correlation', label: 'Correlation', isPercent: false, hint: '0.2 for all, or by pair: ALPHA/BETA -0.3' },
  { key: 'rate', label: 'Rate (points)', isPercent: true, hint: '1 adds one percentage point' },
  { key: 'rates', label: 'Curves (points)', isPercent: true, hint: 'By currency, or by its node: USD 1; EUR 5Y -0.5' },
  { key: 'fx', label: 'FX (%)', isPercent: true, hint: '10 for every other currency, or by name: EUR -5' },
  {
    key: 'dividends',
    label: 'Dividends (%)',
    isPercent: true,
    hint: '-100 cancels the dated ones, or by name: ALPHA -50',
  },
  { key: 'dividendYield', label: 'Yield (points)', isPercent: true, hint: '1 for all, or by name: ALPHA 0.5' },
  { key: 'days', label: 'Days on', isPercent: false, hint: 'Calendar days' },
  { key: 'regime', label: 'Regime', isPercent: false, hint: 'The current regime, from 1' },
  {
    key: 'transitionRates',
    label: 'Switching (%)',
    isPercent: true,
    hint: '100 doubles every rate, or by switch: 1>2 100',
  },
] as const;

export type ScenarioDraft = Record<keyof Scenario, string>;

export interface AxisDraft {
  shock: RiskAxis['shock'] | '';
  underlying: string;
  /** The shocks run from minus this to plus this. */
  reach: number;
  count: number;
}

export const REACHES = { spot: 0.2, vol: 0.1, correlation: 0.3 };

/** Each size under its currency and node, as they are typed: `USD 5Y`. */
function byNode(rates: Scenario['rates'] = {}): Record<string, number> {
  const nameOf = (currency: string, node: string): string =>
    node === '*' ? currency : `${currency} ${timeText(Number(node) || node)}`;
  return Object.fromEntries(
    Object.entries(rates).flatMap(([currency, shock]) =>
      Object.entries(typeof shock === 'number' ? { '*': shock } : shock).map(([node, size]) => [
        nameOf(currency, node),
        size,
      ]),
    ),
  );
}

function readRates(text: string): Scenario['rates'] {
  const sizes = readShock(text, parsePercent);
  if (typeof sizes === 'number' || '*' in sizes)
    throw new TypingError('needs a currency before each size, as in USD 1');
  const rates: Record<string, Record<string, number>> = {};
  for (const [name, size] of Object.entries(sizes)) {
    const [, currency = name, node] = /^(.*\S)\s+(\d\S*)$/.exec(name) ?? [];
    const [nodes, key] = [(rates[currency] ??= {}), node ? parseTime(node) : '*'];
    nodes[key] = (nodes[key] ?? 0) + size;
  }
  return Object.fromEntries(
    Object.entries(rates).map(([currency, nodes]) => [
      currency,
      Object.keys(nodes).join() === '*' ? nodes['*'] : nodes,
    ]),
  );
}

export function scenarioDraft(scenario: Scenario): ScenarioDraft {
  const cells = SHOCKS.map(({ key, isPercent }) => {
    const shock = (key === 'rates' ? byNode(scenario.rates) : scenario[key]) ?? {};
    const entries = Object.entries(typeof shock === 'number' ? { '*': shock } : shock);
    return [
      key,
      entries
        .map(([name, size]) => `${name === '*' ? '' : `${name} `}${(isPercent ? percentText : String)(size)}`)
        .join('; '),
    ];
  });
  return { name: scenario.name, ...Object.fromEntries(cells) };
}

function readShock(text: string, parse: (size: string) => number): number | Record<string, number> {
  const shock: Record<string, number> = {};
  for (const entry of text.split(';').filter((part) => part.trim())) {
    const [, name = '*', size = ''] = /^\s*(?:(.*\S)\s+)?(\S+)\s*$/.exec(entry.replace(/\s+%/, '%')) ?? [];
    shock[name] = (shock[name] ?? 0) + parse(size);
  }
  return Object.keys(shock).join() === '*' ? shock['*'] : shock;
}

export function readScenarios(drafts: ScenarioDraft[]): Scenario[] | Failure {
  return attempt(() =>
    drafts.map((draft, i) => {
      const name = draft.name.trim() || `Scenario ${i + 1}`;
      const shocks = SHOCKS.filter(({ key }) => draft[key].trim()).map(({ key, label, isPercent }) => {
        try {
          if (key === 'rates') return [key, readRates(draft[key])];
          return [
            key,
            readShock(draft[key], isPercent ? parsePercent : key === 'correlation' ? parseFraction : parseNumber),
          ];
        } catch (fault) {
          throw fault instanceof TypingError ? invalid(`${label} of ${name}`, fault.message) : fault;
        }
      });
      return { name, ...Object.fromEntries(shocks) };
    }),
  );
}

export function readAxes(drafts: AxisDraft[]): RiskAxis[] {
  return drafts.flatMap(({ shock, underlying, reach, count }) =>
    shock === ''
      ? []
      : {
          shock,
          underlying: underlying || undefined,
          values: evenlySpaced(-reach, reach, count).map((value) => Number(value.toFixed(12))),
        },
  );
}
