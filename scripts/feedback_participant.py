"""Calibration, replay, coherence and predictors of one participant."""

from rehabflow.feedback.participant import ParticipantFeedback
from rehabflow.feedback.tables import FEEDBACK_COLUMNS
from rehabflow.pipeline.job import start_job

start_job(snakemake.log[0], snakemake.params.stamp)
params = snakemake.params
results = ParticipantFeedback(params.details, params.affected, params.eeg, params.settings, params.seed)
results.analyse(params.sessions)
results.write(snakemake.output, FEEDBACK_COLUMNS)
