// AssemblyScript kernels of the PDE engine, two doubles at a time. They own no memory: every pointer is a byte offset
// handed in by the caller. A plane is `rows` lines of `width` doubles, and `width` is even. A band is three arrays
// (lower, diagonal, upper) that lie `pitch` doubles apart.
export { addCross, addScaled, addShifted, applyAxes, dotProduct, mixPlanes } from './stencils';
export { factorBand, sweepAcrossRows, sweepAlongRows } from './sweeps';
export { factorBothWays, fillExerciseValue, solveLineAbove } from './obstacle';
