// How today's answer departs from a recorded one. Fields may be added; each recorded one keeps its type and its value.

/** Text for people, clocks and paths, and the engine that `auto` chose: only the type is pinned. */
const UNPINNED =
  /(^|\.)(message|label|caption|reason|summary|title|engine|milliseconds|createdAt|appVersion|file|previous|bytes)$|tables\.#\.(method|rows\.#\.note)$|^backups\.#\.name$/;
/** Lists of any length, whose entries keep their type. */
const ANY_LENGTH = /(^|\.)(warnings|histogram\.(edges|counts))$/;
/** Lists along an engine's own time steps. Only the first entry, which is today's, has a fixed meaning. */
const FROM_TODAY = /(^|\.)(moments|exerciseBoundary\.(times|spots))$/;
/** Lists that may gain entries, with the key that tells their entries apart. */
const GROWING = [
  [/(^|\.)engines$/, 'engine'],
  [/(^|\.)steps$/, 'step'],
  [/(^|\.)(results|scenarios)$|^builtInScenarios$/, 'name'],
  [/^(paperStudies|study)$/, 'id'],
];

/** For numbers with no error bar: [path, relative, absolute]. The first match holds. */
const TOLERANCES = [
  // Differences of prices, which move with the mesh and the size of the bump. A wrong unit or day count moves them more.
  [/\.greeks\./, 0.01, 2e-4],
  // Read off a mesh.
  [/\.(exerciseBoundary|boundaries)\./, 0.005, 1e-9],
  // Prices, or a difference of two, that are asked for to 1e-5 of a scale of 100.
  [/\.(premium|difference|strip\.#\.byRegime\.#|moments\.#\.prices\..*)$(?<!rows\.#\.difference)/, 0, 2e-3],
  // That error over a vega of 20 or more.
  [/\.implied\./, 0, 1e-4],
  // A second derivative of the objective, by differences.
  [/\.standardError$/, 0.05, 0],
  // Where an optimiser stops, which is far inside a fit's standard errors.
  [/^calibrat/, 1e-3, 1e-4],
  // The rest is arithmetic, or a named scheme on a given grid. `runs rerun` allows the same.
  [/./, 1e-6, 1e-9],
];

/** The figures that an `errorEstimate` beside them covers, with the widest bar that the inputs' tolerances allow. */
const BARRED = { price: 0.011, low: 0.004, high: 0.004, width: 0.004, value: 0.05, pnl: 0.05, change: 0.05 };

const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value);
const LONGEST = 30;

/** Keeps a recording small: of a long list of plain values or rows, its length and a dozen entries. */
export function thinned(value) {
  if (typeof value === 'string') return value.startsWith('<!') ? value.slice(0, 15) : value;
  if (typeOf(value) === 'object')
    return Object.fromEntries(
      Object.entries(value).map(([key, entry]) => [key, thinned(key === 'moments' ? entry.slice(0, 1) : entry)]),
    );
  if (typeOf(value) !== 'list') return value;
  if (value.length <= LONGEST || value[0]?.id) return value.map(thinned);
  const places = Array.from({ length: 12 }, (_, k) => Math.round((k * (value.length - 1)) / 11));
  return { $length: value.length, ...Object.fromEntries(places.map((i) => [i, thinned(value[i])])) };
}

/** What the error bars in two objects allow of the figures under one key: a distance, or undefined if they say nothing. */
function allowance(key, then, now) {
  if ('samplingError' in then) {
    const pricing = then.pricingError + now.pricingError;
    const isSimulated = then.method === 'model';
    // Other random numbers give another sample: four standard errors of the difference between two.
    const sampling = (name) => (isSimulated ? 4 * Math.SQRT2 * then.samplingError[name] : 0);
    if (key in then.samplingError) return pricing + sampling(key);
    if (key === 'samplingError') return pricing + (isSimulated ? 0.75 * then.samplingError.valueAtRisk : 0);
    if (key === 'histogram' || (isSimulated && ['worst', 'contributions'].includes(key))) return Infinity;
    if (['worst', 'contributions'].includes(key)) return pricing;
    if (key === 'pricingError') return Math.max(3 * then.pricingError, BARRED.pnl);
  }
  if (typeof then.errorEstimate !== 'number') return undefined;
  if (key in BARRED || key === 'byTrade') return then.errorEstimate + now.errorEstimate;
  if (key !== 'errorEstimate') return undefined;
  // A bar may change, but one that grew without limit would let any price pass.
  return Math.max(3 * then.errorEstimate, ...Object.keys(then).map((name) => BARRED[name] ?? 0));
}

function* inList(then, now, path, allowed) {
  const where = path.replace(/\.\d+(?=\.|$)/g, '.#');
  const [, key] = GROWING.find(([pattern]) => pattern.test(where)) ?? [];
  if (ANY_LENGTH.test(where) || (allowed === Infinity && where.endsWith('worst'))) {
    for (const [i, entry] of now.entries()) yield* compare(then[0] ?? '', entry, `${path}.${i}`, Infinity);
    if (now.length === 0 && !where.endsWith('warnings')) yield `${path} is empty`;
  } else if (FROM_TODAY.test(where)) yield* compare(then[0], now[0], `${path}.0`, allowed);
  else if (key) {
    for (const [i, entry] of then.entries()) {
      const namesakes = (list) => list.filter((other) => other[key] === entry[key]);
      const match = namesakes(now)[namesakes(then).indexOf(entry)];
      yield* compare(entry, match, `${path}.${i}`, allowed);
    }
  } else {
    const { $length = then.length, ...entries } = then;
    if (now.length !== $length) yield `${path} had ${$length} entries, and has ${now.length}`;
    else for (const [i, entry] of Object.entries(entries)) yield* compare(entry, now[i], `${path}.${i}`, allowed);
  }
}

/** `allowed` is the distance that an enclosing error bar allows. If it is infinite, only types are compared. */
function* compare(then, now, path, allowed) {
  const type = then?.$length ? 'list' : typeOf(then);
  const where = path.replace(/\.\d+(?=\.|$)/g, '.#');
  if (type !== typeOf(now)) yield `${path} was ${type}, and is ${typeOf(now)}`;
  else if (type === 'list') yield* inList(then, now, path, allowed);
  else if (type === 'object') {
    for (const key of Object.keys(then))
      yield* compare(then[key], now[key], `${path}.${key}`, allowance(key, then, now) ?? allowed);
  } else if (allowed === Infinity || UNPINNED.test(where)) return;
  else if (where === 'runs.checked') {
    // A rerun judges every figure that has a bar, and more of them may gain one.
    if (now < then) yield `${path} was ${then}, and is only ${now}`;
  } else if (type === 'number') {
    const [, relative, absolute] = TOLERANCES.find(([pattern]) => pattern.test(where));
    const most = allowed === undefined ? relative * Math.abs(then) + absolute : allowed + 1e-9;
    if (!(Math.abs(now - then) <= most)) yield `${path} was ${then}, and is ${now}: more than ${most} away`;
  } else if (then !== (where === 'validationReport' ? thinned(now) : now)) yield `${path} was ${then}, and is ${now}`;
}

/** A sentence for each departure. `name` is that of the function or command. */
export const departures = (name, then, now) => [...compare(then, now, name)];
