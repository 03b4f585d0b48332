"""The choices that shape a fit."""

from dataclasses import dataclass

from xlspread.errors import InputError, unknown_name

WEIGHTS = ("duration", "equal", "size", "user")
RESTRICTIONS = ("none", "unit")
# The settings that each model takes, beside those that choose the bonds.
_EXPONENTIAL = ("weights", "short_rate", "constrain", "min_tau", "tau1")
MODEL_SETTINGS = {
    "poly": ("degree",),
    "jpm": ("degree", "weights", "restriction", "short_rate"),
    "ns": _EXPONENTIAL,
    "ns-extended": (*_EXPONENTIAL, "tau2"),
    "svensson": (*_EXPONENTIAL, "tau2"),
    "spline": ("knots", "weights", "restriction", "short_rate"),
    "bootstrap": (),
    "par-linear": ("knots",),
}
MODEL_ONLY = tuple(dict.fromkeys(name for names in MODEL_SETTINGS.values() for name in names))
DEFAULT_DEGREE = 3
MIN_TAU, MAX_TAU = 0.05, 30.0
_MAX_DEGREE = {"poly": 10, "jpm": 20}


@dataclass(frozen=True, kw_only=True)
class FitSettings:
    """None is the model's default. docs/reference.md describes each as an option."""

    model: str = "poly"
    degree: int | None = None
    weights: str | None = None
    restriction: str | None = None
    short_rate: float | None = None  # annual effective
    tau1: float | None = None
    tau2: float | None = None
    min_tau: float | None = None
    constrain: bool | None = None
    knots: tuple[float, ...] | None = None
    min_fit_tenor: float = 0.25
    keep_all: bool = False
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        choices = {"model": MODEL_SETTINGS, "weights": WEIGHTS, "restriction": RESTRICTIONS}
        for name, valid in choices.items():
            if getattr(self, name) not in (None, *valid):
                raise InputError(unknown_name(name, getattr(self, name), valid))
        for name in MODEL_ONLY:
            if getattr(self, name) is not None and name not in MODEL_SETTINGS[self.model]:
                takers = ", ".join(m for m, names in MODEL_SETTINGS.items() if name in names)
                raise InputError(f"{name} does not apply to {self.model}, only to {takers}.")
        self._check_values()

    @property
    def shortest_in_fit(self) -> float:
        return 0 if self.keep_all else self.min_fit_tenor

    def _check_values(self) -> None:
        lowest = 1 if self.model == "jpm" else 0
        if self.degree is not None and not lowest <= self.degree <= _MAX_DEGREE[self.model]:
            span = f"{lowest} to {_MAX_DEGREE[self.model]}"
            raise InputError(f"degree {self.degree} is out of range. Use {span}; 3 is usual.")
        if self.short_rate is not None and not -0.1 < self.short_rate < 0.5:
            raise InputError(f"short_rate {self.short_rate:g} is not a rate. Give 0.02 or 2%.")
        if self.short_rate is not None and self.restriction == "none":
            raise InputError("short_rate needs a discount factor of 1 today. Remove restriction.")
        if self.constrain and (self.short_rate or 0) < 0:
            raise InputError("constrain forbids a negative short_rate. Remove one of the two.")
        if not all(tau is None or 0.01 <= tau <= 100 for tau in (self.tau1, self.tau2)):
            raise InputError("A decay time must be 0.01 to 100 years.")
        if self.min_tau is not None and not 0.01 <= self.min_tau <= MAX_TAU / 2:
            raise InputError(f"min_tau must be 0.01 to {MAX_TAU / 2:g} years.")
        if self.model == "svensson" and self.tau1 is not None and self.tau1 == self.tau2:
            raise InputError("tau1 and tau2 are equal, which is the ns model. Change one.")
        if not self.min_fit_tenor >= 0:
            raise InputError(f"min_fit_tenor is {self.min_fit_tenor:g}. Give zero or more.")
