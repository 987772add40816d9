// Figures as ECharts options.
import type { EChartsCoreOption } from 'echarts/core';
import { barsOption } from './bars-option.ts';
import type { Figure } from './figure.ts';
import { heatmapOption, surfaceOption } from './grid-options.ts';
import { linesOption } from './lines-option.ts';

export function optionOf(figure: Figure, isCompact: boolean, isWide: boolean): EChartsCoreOption {
  if (figure.kind === 'lines') return linesOption(figure, isCompact);
  if (figure.kind === 'bars') return barsOption(figure);
  return figure.kind === 'heatmap' ? heatmapOption(figure) : surfaceOption(figure, isWide);
}
