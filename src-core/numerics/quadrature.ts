// Adaptive Gauss-Kronrod (7, 15) quadrature. The error is the plain difference of the two rules, which is far above
// the true error wherever the integrand is smooth, so the caller must name its kinks as break points.

const NODES = [
  0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
  0.4058451513773972, 0.20778495500789848,
];
const KRONROD = [
  0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679,
  0.19035057806478542, 0.20443294007529889, 0.20948214108472782,
];
const GAUSS = [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694];
const MOST_PANELS = 200;

export interface Estimate {
  value: number;
  error: number;
}

interface Panel extends Estimate {
  from: number;
  to: number;
}

function panel(integrand: (x: number) => number, from: number, to: number): Panel {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  const centre = integrand(middle);
  let [kronrod, gauss] = [KRONROD[7] * centre, GAUSS[7] * centre];
  for (let i = 0; i < 7; i++) {
    const pair = integrand(middle - half * NODES[i]) + integrand(middle + half * NODES[i]);
    kronrod += KRONROD[i] * pair;
    gauss += GAUSS[i] * pair;
  }
  return { from, to, value: half * kronrod, error: half * Math.abs(kronrod - gauss) };
}

export function integrate(
  integrand: (x: number) => number,
  from: number,
  to: number,
  tolerance: number,
  breaks: number[] = [],
): Estimate {
  const edges = [from, ...breaks.filter((x) => x > from && x < to).sort((a, b) => a - b), to];
  const panels = edges.slice(1).map((edge, i) => panel(integrand, edges[i], edge));
  for (;;) {
    let [value, error, worst] = [0, 0, 0];
    for (let i = 0; i < panels.length; i++) {
      value += panels[i].value;
      error += panels[i].error;
      if (panels[i].error > panels[worst].error) worst = i;
    }
    if (!(error > tolerance) || panels.length >= MOST_PANELS) return { value, error };
    const { from: left, to: right } = panels[worst];
    panels[worst] = panel(integrand, left, (left + right) / 2);
    panels.push(panel(integrand, (left + right) / 2, right));
  }
}
