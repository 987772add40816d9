// Scenarios and grid axes as they are typed, in desk units.
import { attempt, invalid, type Failure } from '../../../src-core/domain/failure.ts';
import { evenlySpaced } from '../../../src-core/numerics/matrix.ts';
import type { RiskAxis, Scenario } from '../../../src-core/risk/inputs.ts';
import { parseFraction, parseNumber, parsePercent, percentText, TypingError } from '../../trade/typed-values.ts';

export const SHOCKS = [
  { key: 'spot', label: 'Spot (%)', isPercent: true, hint: '-20 for all, or by name: -20; ALPHA 5' },
  { key: 'vol', label: 'Vol (points)', isPercent: true, hint: '8 for all, or by name: 8; ALPHA 2' },
  { key: 'correlation', label: 'Correlation', isPercent: false, hint: '0.2 for all, or by pair: ALPHA/BETA -0.3' },
  { key: 'rate', label: 'Rate (points)', isPercent: true, hint: '1 adds one percentage point' },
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

export function scenarioDraft(scenario: Scenario): ScenarioDraft {
  const cells = SHOCKS.map(({ key, isPercent }) => {
    const shock = scenario[key] ?? {};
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
