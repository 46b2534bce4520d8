"""Resting spectra and slowing over each hemisphere."""

import numpy as np
import pandas as pd

from rehabflow.drawing.canvas import GREY, ROLE_COLOURS, ROLE_LABELS, Canvas, Tables, grid, opacity, shown_sessions


def draw(tables: Tables, canvas: Canvas) -> None:
    sides = tables["rest_spectra"][tables["rest_spectra"].region != "all"]
    for number, (condition, spectra) in enumerate(sides.groupby("condition", dropna=False), 1):
        rest = tables["rest"][tables["rest"].condition.isin([condition]) & (tables["rest"].measure == "dar")]
        sessions = shown_sessions(spectra.session, canvas.context.visits)
        figure, ((left, right),) = grid(1, 2, 2.4)
        first = spectra[spectra.session == sessions[0]]
        for role, own in first.groupby("region"):
            decibels = (10 * np.log10(own.power_uv2_hz)).groupby(own.frequency_hz)
            left.fill_between(
                list(decibels.groups),
                decibels.quantile(0.25),
                decibels.quantile(0.75),
                color=ROLE_COLOURS[role],
                alpha=0.2,
                linewidth=0,
            )
            left.plot(decibels.median(), color=ROLE_COLOURS[role], label=ROLE_LABELS[role])
        left.set(title=f"Spectra at {sessions[0]}", xlabel="Frequency (Hz)", ylabel="Power (dB re 1 µV²/Hz)")
        left.legend()
        for index, session in enumerate(sessions):
            ratios = (
                rest[rest.session == session]
                .pivot_table("value", "participant_id", "region")
                .reindex(columns=list(ROLE_LABELS))
            )
            places = index + np.array([-0.2, 0.2])
            right.plot(places, ratios.T, color=GREY, linewidth=0.5, alpha=opacity(len(ratios)))
            for place, role in zip(places, ROLE_LABELS, strict=True):
                right.plot(
                    np.full(len(ratios), place), ratios[role], "o", color=ROLE_COLOURS[role], alpha=opacity(len(ratios))
                )
        right.set(title="Slowing", ylabel="Delta / alpha", xlim=(-0.6, len(sessions) - 0.4), ylim=(0, None))
        right.set_xticks(range(len(sessions)), sessions)
        caption = (
            "Left: the median spectrum and its quartiles. Right: each line joins one participant's hemispheres;"
            " higher is slower."
        )
        canvas.save(
            figure, f"rest_{number}", "Resting EEG" + ("" if pd.isna(condition) else f", {condition}"), caption, spectra
        )
