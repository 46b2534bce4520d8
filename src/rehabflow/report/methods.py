"""The methods, in sentences made from the settings that were used."""

from rehabflow.errors import listing
from rehabflow.report.blocks import Material, Section, Text
from rehabflow.study.settings import Settings


def span(ends: tuple[float, float], unit: str) -> str:
    return f"{ends[0]:g} to {ends[1]:g} {unit}"


def methods_section(material: Material, sections: list[Section]) -> Section:
    writers = {
        "erd": _eeg,
        "coherence": _coherence,
        "mep": _tms,
        "scales": _scales,
        "association": _association,
        "prognosis": _prognosis,
    }
    texts = [write(material.settings) for name, write in writers.items() if material.has(name)]
    return Section("Methods", [Text(text) for text in [*texts, *(section.methods for section in sections)] if text])


def _eeg(settings: Settings) -> str:
    eeg, erd = settings.eeg, settings.erd
    reference = (
        "referenced to the mean of its good channels"
        if eeg.reference == "average"
        else "kept in its recorded reference"
    )
    blinks = " cleaned of blinks by Infomax ICA and a Wiener filter," * eeg.remove_blinks
    design = f"of order {eeg.filter_order}" if eeg.filter_order else "of MNE's default design"
    bands = listing(f"{name} ({span(ends, 'Hz')})" for name, ends in eeg.bands.items())
    return (
        f"EEG ({listing(eeg.channels, 200)}) was{blinks} notched at {eeg.line_hz:g} Hz and its harmonic, band-passed"
        f" from {span(eeg.band_hz, 'Hz')} with a zero-phase FIR filter {design}, and {reference}. Channels were"
        " mirrored so that the affected hemisphere is the same side for everyone. Power came from Morlet wavelets of"
        f" {erd.cycles:g} cycles, every {erd.step_hz:g} Hz and {erd.step_s:g} s. ERD/ERS is the change of power in the"
        f" task ({span(eeg.task_s, 's')} from the cue) relative to rest ({span(eeg.rest_s, 's')}), averaged over"
        f" {bands}. The {eeg.drop_share:.0%} of trials farthest from the session's median were dropped, unless the"
        " recordings sheet gave another share. Features use the ratio"
        f" {'for each trial' if erd.feature == 'erd' else 'of pooled power'}."
    )


def _coherence(settings: Settings) -> str:
    own = settings.coherence
    taper = f"DPSS tapers (±{own.half_bandwidth_hz:g} Hz)" if own.taper == "dpss" else "one Hann taper"
    equal = ", with equal numbers of trials at each participant's visits" * own.equal_trials
    return (
        f"Magnitude-squared coherence between the {listing(own.regions)} sites of each hemisphere was computed over the"
        f" task window of {own.trials} trials, with {taper}{equal}."
    )


def _tms(settings: Settings) -> str:
    tms = settings.tms
    if tms.method == "thesis":
        method = (
            f"After a {tms.line_hz:g} Hz notch, the MEP was the strongest {tms.window_ms:g} ms window within"
            f" {span(tms.search_ms, 'ms')} of the pulse, and the best {tms.best_sweeps} sweeps were averaged."
        )
    else:
        method = (
            f"Mains hum ({tms.line_hz:g} Hz) was fitted outside the response and subtracted. Latency is the first"
            f" departure from baseline that leads to a response within {span(tms.response_ms, 'ms')}. Sweeps with over"
            f" {tms.background_uv:g} µV RMS before the pulse were {'left out' if tms.drop_active else 'flagged'}, and"
            " those with a MEP were averaged."
        )
    return (
        f"{method} A MEP was present from {tms.present_uv:g} µV peak to peak and {tms.noise_ratio:g} times the"
        f" background; a hemisphere had one if at least {tms.min_present_share:.0%} of its sweeps did."
    )


def _scales(settings: Settings) -> str:
    return (
        f"Scores at {listing(settings.visits)} were compared with Wilcoxon tests and, given three visits or more,"
        " Friedman and Nemenyi tests. Quartiles follow the hazen rule. Change over visits was also estimated with a"
        " random-intercept mixed model. A crossover was analysed on the gains of its two periods, and parallel groups"
        " by ANCOVA on the baseline score."
    )


def _validation(settings: Settings) -> str:
    return (
        f"leaving one participant out (in {settings.validation.folds} folds beyond"
        f" {settings.validation.leave_one_out_up_to} participants)"
    )


def _association(settings: Settings) -> str:
    own = settings.association
    stepwise = f"stepwise from each single feature (enter {own.enter_p:g}, remove {own.remove_p:g})"
    search = {
        "auto": f"over every subset up to {own.max_subsets:,} of them, and otherwise {stepwise}",
        "exhaustive": "over every subset",
        "stepwise": stepwise,
    }[own.search]
    adjusted = (
        f" Every model included {listing(own.adjust_for)}, and residuals were shuffled (Freedman–Lane)."
        if own.adjust_for
        else ""
    )
    return (
        f"For each matrix, family and outcome, the linear model of at most {own.max_terms} terms (and n − 2) with the"
        f" smallest F-test p was sought {search}. In the families of all coherences and all features, no two terms had"
        f" a Spearman p < {own.correlated_p:g}. Features missing in over {own.max_missing_share:.0%} of participants"
        f" were dropped, then incomplete participants.{adjusted} The whole search was repeated on {own.permutations}"
        f" shuffled outcomes (p_selection; Benjamini–Hochberg for q_selection) and while {_validation(settings)} (q²)."
        f" The seed was {settings.seed}."
    )


def _prognosis(settings: Settings) -> str:
    own = settings.prognosis
    return (
        f"Gains were predicted from the first visit by {own.trees:,} extremely randomised trees, ridge and stepwise"
        f" regression, the mean, the baseline score, and {own.proportion:g} of the points left to gain. Models were"
        f" scored by {_validation(settings)}, and on {own.splits} random splits that held out {own.test_share:.0%}."
        f" Imputation, scaling, selection and the calibration of conformal intervals ({own.interval_level:.0%}, where n"
        f" allows) used training rows only. Intervals on advantages came from {own.bootstraps:,} bootstrap resamples."
    )
