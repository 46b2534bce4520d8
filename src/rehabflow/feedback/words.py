"""The values that the feedback tables store in English, as the report and the figures show them."""

from rehabflow.core.language import N_

SCHEMES = {"all": N_("all")}  # the scheme of runs that have no condition
FACTORS = {"session": N_("session"), "scheme": N_("scheme")}
SAMPLES = {"all": N_("all"), "without excluded": N_("without excluded")}
PREDICTOR_NAMES = {"pp": N_("pp"), "engagement": N_("engagement")}
