"""The bid/ask rule of Hess (2004), section 2.2.1, which the paper prints the wrong way round."""

import numpy as np

from xlspread.arrays import Bools, Floats, Texts

BUY, SELL = "buy", "sell"

# Rounding noise in a price must not become a signal.
_PRICE_NOISE = 1e-7


def trade_edge(bid: Floats, ask: Floats, model_bid: Floats, model_ask: Floats) -> Floats:
    """Price points by which the ask is below the model bid, or the bid above the model ask."""
    return np.fmax(model_bid - ask, bid - model_ask)


def signals(ask: Floats, model_bid: Floats, edge: Floats, allowed: Bools, filter: float) -> Texts:
    side = np.where(ask < model_bid, BUY, SELL)
    return np.where(allowed & (edge > filter + _PRICE_NOISE), side, "").astype(object)
