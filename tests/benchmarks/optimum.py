"""Our fits against a slow many-start reference: python -m tests.benchmarks.optimum"""

import sys
from itertools import chain

from tests.support.curve_markets import (
    real_markets,
    reference_objective,
    seeded_market,
)
from xlspread.curves import FitSettings, fit_curve

SEEDS, ALLOWED = 200, 1.01


def main():
    seeded = ((f"seed {seed}", seeded_market(seed)) for seed in range(SEEDS))
    ratios = {}
    for name, market in chain(real_markets(), seeded):
        for model in market.models():
            fit = fit_curve(market.valuation(), FitSettings(model=model, keep_all=True))
            ratio = market.objective(fit.curve.discount) / reference_objective(market, model)
            ratios[name, model] = ratio
            print(f"{name:24} {model:12} {len(market.maturity):4} bonds  {ratio:.4f}", flush=True)
    worst = max(ratios, key=ratios.get)
    better = sum(ratio < 1 / ALLOWED for ratio in ratios.values())
    print(
        f"{len(ratios)} fits; worst ratio {ratios[worst]:.4f} {worst}; {better} better by over 1%"
    )
    sys.exit(int(ratios[worst] > ALLOWED))


if __name__ == "__main__":
    main()
