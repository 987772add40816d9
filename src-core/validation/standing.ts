// How well a table is matched: a pass is not always the same claim.
import { KNOWN_GAPS } from './tables/gaps.ts';

export type Standing = 'digits' | 'agrees' | 'gap' | 'fail';
type Judged = { id: string; criterion: string; verdict: string };

export function standingOf({ id, criterion, verdict }: Judged): Standing {
  return verdict === 'fail' ? 'fail' : KNOWN_GAPS[id] ? 'gap' : criterion === 'digits' ? 'digits' : 'agrees';
}

export const countOf = (tables: Judged[], standing: Standing): number =>
  tables.filter((table) => standingOf(table) === standing).length;
