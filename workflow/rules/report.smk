# Figures and the report.


rule draw:
    input:
        unpack(figure_sources),
    output:
        folder=report(
            directory(f"{STUDY}/figures/{{family}}"),
            patterns=["{name}.png"],
            caption="../report/figure.rst",
            category="{study}",
            subcategory="{family}",
            labels={"figure": "{name}"},
        ),
    log:
        f"{LOGS}/draw/{{family}}.log",
    group:
        "figures"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=1500,
        runtime=20,
    params:
        module=lambda wildcards: f"rehabflow.figures.{wildcards.family}",
        context=of_study(lambda study: Context.of(study.settings)),
    script:
        "../../scripts/draw.py"


rule latex:
    input:
        tables("association", "association_terms", "prognosis", "published", "published_terms"),
    output:
        folder=directory(f"{STUDY}/latex"),
    log:
        f"{LOGS}/latex.log",
    group:
        "summary"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        simulated=section("is_simulated"),
    script:
        "../../scripts/latex.py"


rule report:
    input:
        unpack(lambda wildcards: tables_of(wildcards, TABLES[wildcards.study])),
        figures=planned(plan.figure_folders),
    output:
        page=report(
            f"{STUDY}/report.html", caption="../report/study.rst", category="{study}", labels={"figure": "report"}
        ),
        provenance=f"{STUDY}/provenance.json",
    log:
        f"{LOGS}/report.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        settings=of_study(lambda study: study.settings),
        provenance=of_study(provenance),
    script:
        "../../scripts/report.py"


rule index:
    input:
        in_each_study(lambda study: ["report.html"]),
    output:
        page=f"{RESULTS}/index.html",
    log:
        f"{RESULTS}/logs/index.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        studies=index_entries,
    script:
        "../../scripts/index.py"
