// A small book and its market, as files that an analyst would have.
export const BOOK_CSV = `id,type,option,underlying1,underlying2,strike,expiry,quantity
007,vanilla,put,ALPHA,,95,2031-01-15,100
=SUM(A1),spread,call,ALPHA,BETA,5,2030-10-15,-200
<b>hedge</b>,holding,,BETA,,,,50
`;

export const MARKET = {
  valuationDate: '2030-01-15',
  rate: 0.03,
  underlyings: [
    { name: 'ALPHA', spot: 100 },
    { name: 'BETA', spot: 90, dividendYield: 0.01 },
  ],
  model: {
    type: 'regime-switching',
    regimes: [
      { vols: [0.15, 0.2], correlation: 0.3 },
      { vols: [0.35, 0.4], correlation: 0.7 },
    ],
    generator: [
      [-1, 1],
      [4, -4],
    ],
  },
};
