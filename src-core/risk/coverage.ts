// Whether exceptions come as often as they should (Kupiec, 1995) and do not cluster (Christoffersen, 1998), and the Basel
// Committee's (1996) traffic light.
import { normalCdf } from '../numerics/normal.ts';
import type { Coverage, LikelihoodTest } from './answers.ts';

const ZONE_DAYS = 250;
/** The chance of at most so many exceptions, from which a zone starts. */
const [AMBER, RED] = [0.95, 0.9999];

function logLikelihood(hits: number, misses: number, chance = hits / (hits + misses)): number {
  return (hits && hits * Math.log(chance)) + (misses && misses * Math.log1p(-chance));
}

/** Against chi-squared with one degree of freedom. */
function testOf(gain: number): LikelihoodTest {
  const statistic = Math.max(0, 2 * gain);
  return { statistic, pValue: 2 * normalCdf(-Math.sqrt(statistic)) };
}

function chanceOfAtMost(hits: number, days: number, chance: number): number {
  let [term, sum] = [(1 - chance) ** days, 0];
  for (let k = 0; k <= hits; k++) {
    sum += term;
    term *= ((days - k) * chance) / ((k + 1) * (1 - chance));
  }
  return sum;
}

const countOf = (days: boolean[]): [hits: number, misses: number] => {
  const hits = days.filter(Boolean).length;
  return [hits, days.length - hits];
};

export function coverageOf(isException: boolean[], level: number): Coverage {
  const [hits, misses] = countOf(isException);
  const [afterHit, afterMiss] = [true, false].map((was) =>
    countOf(isException.slice(1).filter((_, day) => isException[day] === was)),
  );
  const recent = isException.slice(-ZONE_DAYS);
  const [recentExceptions] = countOf(recent);
  const chance = recentExceptions && chanceOfAtMost(recentExceptions, recent.length, 1 - level);
  return {
    observations: isException.length,
    exceptions: hits,
    expected: isException.length * (1 - level),
    kupiec: testOf(logLikelihood(hits, misses) - logLikelihood(hits, misses, 1 - level)),
    christoffersen: testOf(
      logLikelihood(...afterHit) + logLikelihood(...afterMiss) - logLikelihood(...countOf(isException.slice(1))),
    ),
    recentExceptions,
    zone: chance < AMBER ? 'green' : chance < RED ? 'amber' : 'red',
  };
}
