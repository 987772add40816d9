// Simulated daily prices. Nothing here shares code with the estimators.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

const DAY = 1 / 252;

export function randomSource(seed) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  const uniform = () => 1 - uniformFloat64(generator);
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** `nextDay` gives the day's vols, and one correlation for every pair, which must not be negative beyond two assets. */
function walk(assets, days, { normal }, nextDay) {
  const prices = Array.from({ length: assets }, () => [100]);
  for (let day = 0; day < days; day++) {
    const { vols, correlation = 0 } = nextDay();
    const [common, size] = [normal(), Math.abs(correlation)];
    prices.forEach((series, i) => {
      const shock = (i && correlation < 0 ? -1 : 1) * Math.sqrt(size) * common + Math.sqrt(1 - size) * normal();
      series.push(series[day] * Math.exp(0.04 * DAY + vols[i] * Math.sqrt(DAY) * shock));
    });
  }
  return { names: prices.map((_, i) => String.fromCharCode(65 + i)), prices };
}

export function simulateRegimes({ regimes, generator }, days, seed) {
  const random = randomSource(seed);
  const stay = (regime) => Math.log(random.uniform()) / -Math.abs(generator[regime][regime]);
  let [regime, left] = [0, stay(0)];
  return walk(regimes[0].vols.length, days, random, () => {
    for (left -= DAY; left < 0; left += stay(regime)) {
      let draw = -generator[regime][regime] * random.uniform();
      regime = generator[regime].findIndex((rate) => rate > 0 && (draw -= rate) <= 1e-12);
    }
    return regimes[regime];
  });
}

export function simulateJacobi({ vols, meanReversion, longRunCorrelation, correlationVol }, days, seed) {
  const random = randomSource(seed);
  const step = DAY / 8;
  let correlation = longRunCorrelation;
  return walk(2, days, random, () => {
    for (let k = 0; k < 8; k++) {
      const noise = correlationVol * Math.sqrt((1 - correlation ** 2) * step) * random.normal();
      correlation += meanReversion * (longRunCorrelation - correlation) * step + noise;
      correlation = Math.max(-0.999, Math.min(0.999, correlation));
    }
    return { vols, correlation };
  });
}
