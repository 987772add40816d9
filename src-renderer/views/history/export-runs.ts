import { isFailure } from '../../../src-core/domain/failure.ts';
import type { ExportFormat } from '../../../src-main/service/run-handlers.ts';
import { downloadBase64 } from '../../components/export.ts';
import { call } from '../../state/client.ts';

/** Returns what went wrong, or nothing. */
export async function exportRuns(ids: number[], format: ExportFormat, title: string): Promise<string> {
  const answer = await call('runs.export', { ids, format });
  if (isFailure(answer)) return answer.error.message;
  downloadBase64(title, format, answer.base64);
  return '';
}
