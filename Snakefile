from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

ROOT = Path(str(workflow.current_basedir)).absolute()


configfile: ROOT / "config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/study.smk"


for topic in TOPICS:

    include: f"workflow/rules/{topic.name}.smk"


include: "workflow/rules/report.smk"
include: "workflow/rules/review.smk"
include: "workflow/rules/targets.smk"


rule all:
    default_target: True
    input:
        in_each_study(plan.products),
        [] if config.get("study") else rules.index.output.page,


attach(workflow, RESULTS, STUDIES)
