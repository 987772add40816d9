// Which saved calibrations a run rests on. A model counts as a calibration's for as long as nothing in it is edited.

const origins = new Map<string, number>();

export function noteCalibration(id: number, model: object): void {
  origins.set(JSON.stringify(model), id);
}

export function calibrationsIn(request: object): number[] {
  const text = JSON.stringify(request);
  return [...origins].flatMap(([model, id]) => (text.includes(model) ? id : []));
}
