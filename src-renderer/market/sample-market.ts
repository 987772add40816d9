// The simulated market that the app opens on.
import type { DatedMarket } from '../../src-core/market/schema.ts';
import { exampleDesk } from '../../src-core/risk/examples.ts';

export const SAMPLE_NAME = 'Sample market (simulated)';

export const sampleMarket = (): DatedMarket => exampleDesk().market;
