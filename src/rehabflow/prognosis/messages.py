"""What prognosis says about the participants and features that it leaves out, and the formula of its curve."""

from rehabflow.core.language import N_
from rehabflow.core.messages import Message, Phrase

PROGNOSIS_OF = Phrase("prognosis.prognosis_of", N_("prognosis of {outcome}"))

NO_GAIN = Message(
    "prognosis.no_gain",
    N_("Left out: the first or last score is missing."),
    N_("If it was measured, add it to the clinical sheet."),
)
NO_GAIN_AT = Message(
    "prognosis.no_gain_at",
    N_("Left out: the first score, or that at {visit}, is missing."),
    N_("If it was measured, add it to the clinical sheet."),
)
NO_FEATURES = Message(
    "prognosis.no_features",
    N_("Left out: no baseline feature was measured."),
    N_("If the first visit was recorded, add its recordings or features, or see why they were left out."),
)
RARE_FEATURES = Message(
    "prognosis.rare_features",
    N_("Left out, as only {measured} of {total} participants have any: {features:8}."),
    N_("To predict from them, add the other participants' recordings or features of the first visit."),
)
NO_MODEL = Message(
    "prognosis.no_model",
    N_("No model: it needs {needed} participants whose gains are not all the same, and has {found}."),
    N_("Add participants with both scores, and check `visits`, prognosis.visit and prognosis.min_participants."),
)
DAYS_MISSING = Message(
    "prognosis.days_missing",
    N_("{column} is missing, so the median of the others stands in."),
    N_("Fill it in on the participants sheet."),
)

CURVE = Phrase(
    "prognosis.curve",
    N_("final = {top:g} × expit({a:.3f} {b:+.3f} L); L = logit((baseline + 0.5) / {steps:g})"),
)
CURVE_WITH_DAYS = Phrase(
    "prognosis.curve_with_days",
    N_(
        "final = {top:g} × expit({a:.3f} {b:+.3f} L {c:+.3f} E {d:+.3f} L E); L = logit((baseline + 0.5) / {steps:g});"
        " E = exp(−days since stroke / {tau_days:g})"
    ),
)
RESCALED_CURVE = Phrase(
    "prognosis.rescaled_curve", N_("{curve}; both scores count from the worst, {worst:g}, in steps of {step:.4g}")
)
