"""The page on which a person reviews trials and sweeps."""

from rehabflow.core.files import write_text
from rehabflow.report.review import review_page

params = snakemake.params
page = review_page(snakemake.wildcards.study, params.people, params.files, params.saved, params.simulated)
write_text(page, snakemake.output.page)
