export { builtInScenarios } from './built-in-scenarios.ts';
export { BOOK_TEMPLATE, exampleBook, exampleDesk, exampleMarket } from './examples.ts';
export { explain } from './explain.ts';
export { riskGrid } from './grid.ts';
export { noteOutlook } from './outlook.ts';
export { readBook } from './read-book.ts';
export { risk } from './risk.ts';
export { valueAtRisk } from './value-at-risk.ts';
export { whatIf } from './what-if.ts';
