// Sends a calibration to the market, or its model to the Compare screen.
import { regimesOf } from '../../../src-core/domain/model.ts';
import type { Calibrated } from '../../../src-main/store/calibrations.ts';
import { marketDraft } from '../../market/market-draft.ts';
import { formOf, markets, type MarketForm } from '../../market/markets.svelte.ts';
import { mergedCalibration, withCalibration } from '../../market/with-calibration.ts';
import { noteCalibration } from '../../state/provenance.ts';
import { session } from '../../state/session.svelte.ts';
import { undoable } from '../../state/undo.svelte.ts';
import { atTheMoney } from '../../trade/draft.ts';
import { trade } from '../../trade/trade.svelte.ts';
import { compareState } from '../compare/compare-state.svelte.ts';
import { modelFor, type Pinned } from '../compare/pinned-models.ts';

export type Sendable = Calibrated & { id: number; name: string };

/** It replaces the market in the form, so call it within `undoable`. */
export function takeCalibration(form: MarketForm, calibration: Sendable): void {
  form.draft = marketDraft(withCalibration(form.reading.typed.market, calibration));
  form.name = calibration.name;
  noteCalibration(calibration.id, form.reading.typed.market.model);
}

/**
 * A fit that cannot be merged into the user's market opens as a temporary one. The user's trade is kept if it can be
 * priced on the underlyings of a history. Otherwise it is a call at the money.
 */
function load(calibration: Sendable): void {
  const { market: valid, typed } = markets.own.reading;
  const merged = valid && mergedCalibration(valid, calibration);
  undoable(
    merged
      ? `Your market now has the fit of ${calibration.name}.`
      : `Opened ${calibration.name} as a temporary market.`,
    () => {
      trade.goBack();
      const { underlyings } = trade.reading.typed.contract;
      const form = merged
        ? formOf(markets.own.name, merged)
        : formOf(calibration.name, withCalibration(typed.market, calibration));
      noteCalibration(calibration.id, form.reading.typed.market.model);
      if (merged) markets.own = form;
      const [{ names }, temporary] = [form, merged ? undefined : form];
      const isKept = calibration.source === 'history' && underlyings.every((name) => names.includes(name));
      if (isKept) return trade.show({ ...JSON.parse(JSON.stringify(trade.draft)), underlyings }, temporary);
      const count = calibration.source === 'quotes' ? calibration.fit.market.spots.length : names.length;
      const isQuanto = regimesOf(calibration.fit.model)[0].vols.length > count;
      trade.show(
        {
          ...atTheMoney(count > 1 ? 'basket' : isQuanto ? 'quanto' : 'vanilla', 'call', count),
          exchangeRate: isQuanto ? names[1] : '',
        },
        temporary,
      );
    },
  );
}

function pinnedFit(calibration: Sendable): Pinned {
  const { id, name, fit } = calibration;
  const underlyings = calibration.source === 'history' ? calibration.request.history.names : undefined;
  return { name, model: fit.model, underlyings, calibration: id };
}

export function pinCalibration(calibration: Sendable): void {
  compareState.pinned.push(pinnedFit(calibration));
}

export function sendToPrice(calibration: Sendable): void {
  load(calibration);
  session.screen = 'price';
}

export function sendToCompare(calibration: Sendable): void {
  const { request } = trade.reading;
  if (request && modelFor(request, pinnedFit(calibration))) pinCalibration(calibration);
  else load(calibration);
  compareState.tab = 'models';
  session.screen = 'compare';
}
