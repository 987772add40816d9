// Sends a calibration's model to the Price and Compare screens.
import type { Model } from '../../../src-core/domain/model-schema.ts';
import { regimesOf } from '../../../src-core/domain/model.ts';
import type { Request } from '../../../src-core/requests/flat.ts';
import type { Calibrated } from '../../../src-main/store/calibrations.ts';
import { noteCalibration } from '../../state/provenance.ts';
import { session } from '../../state/session.svelte.ts';
import { undoable } from '../../state/undo.svelte.ts';
import { compareState } from '../compare/compare-state.svelte.ts';
import { legibleModel, rounded } from './legible-model.ts';

export type Sendable = Calibrated & { id: number; name: string };

const volCount = (model: Model): number => regimesOf(model)[0].vols.length;

/** A call at the money, on the prices that the data end with. */
function tradeFor(calibration: Calibrated, model: Model): Request {
  const given =
    calibration.source === 'quotes'
      ? calibration.fit.market
      : {
          spots: calibration.request.history.prices.map((series) => series[series.length - 1]),
          rate: session.reading.request?.market.rate ?? 0,
        };
  const market = JSON.parse(JSON.stringify(given), (_, value: unknown) =>
    typeof value === 'number' ? rounded(value, 6) : value,
  );
  const strike = rounded(
    given.spots.reduce((sum, spot) => sum + spot),
    3,
  );
  const type = given.spots.length > 1 ? 'basket' : volCount(model) > 1 ? 'quanto' : 'vanilla';
  return { contract: { payoff: { type, option: 'call', strike }, maturity: 1 }, market, model, greeks: true };
}

function suitsTheTrade({ fit }: Calibrated): boolean {
  return session.reading.request !== undefined && volCount(session.reading.request.model) === volCount(fit.model);
}

/** The trade on screen is kept if it has as many assets as the model. */
function load(calibration: Sendable): void {
  const model = legibleModel(calibration.fit.model);
  const { request } = session.reading;
  if (request && suitsTheTrade(calibration))
    undoable(`The model is now ${calibration.name}.`, () =>
      session.load({ contract: request.contract, market: request.market, model }),
    );
  else
    undoable(`Replaced your trade with a call that suits ${calibration.name}.`, () =>
      session.load(tradeFor(calibration, model)),
    );
  if (session.reading.request) noteCalibration(calibration.id, session.reading.request.model);
}

export function pinCalibration({ id, name, fit: { model } }: Sendable): void {
  noteCalibration(id, model);
  compareState.pinned.push({ name, model });
}

export function sendToPrice(calibration: Sendable): void {
  load(calibration);
  session.screen = 'price';
}

export function sendToCompare(calibration: Sendable): void {
  if (suitsTheTrade(calibration)) pinCalibration(calibration);
  else load(calibration);
  compareState.tab = 'models';
  session.screen = 'compare';
}
