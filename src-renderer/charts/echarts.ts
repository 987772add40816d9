// The parts of ECharts that the app uses. The 3-D part is large, so it is loaded on first use.
import { BarChart, HeatmapChart, LineChart } from 'echarts/charts';
import {
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapComponent,
} from 'echarts/components';
import { init, use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';

use([
  BarChart,
  LineChart,
  HeatmapChart,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapComponent,
  CanvasRenderer,
]);

export { init };

let surfaces: Promise<boolean> | undefined;

/** False where the machine has no WebGL. */
export function loadSurfaces(): Promise<boolean> {
  surfaces ??= document.createElement('canvas').getContext('webgl')
    ? Promise.all([import('echarts-gl/charts'), import('echarts-gl/components')]).then(([charts, components]) => {
        use([charts.SurfaceChart, components.Grid3DComponent]);
        return true;
      })
    : Promise.resolve(false);
  return surfaces;
}
