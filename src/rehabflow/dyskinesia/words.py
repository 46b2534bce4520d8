"""The words for the values in the dyskinesia tables, shared by the report and the figures."""

from rehabflow.core.language import N_

SIDES = {"left": N_("left"), "right": N_("right"), "bilateral": N_("bilateral")}
SCHEMES = {"blocked": N_("blocked"), "shuffled": N_("shuffled")}
PUBLISHED_TESTS = {"paired_t": N_("paired t"), "mann_whitney": N_("Mann-Whitney")}
MARKERS = {"first_event": N_("first event")}  # any other marker is a band, as the study names it
BANDS = {"hfo_ratio": N_("HFO ratio")}  # it is tested beside the study's bands
RELATIONS = {"contralateral": N_("Contralateral"), "ipsilateral": N_("Ipsilateral"), "bilateral": N_("Bilateral")}
