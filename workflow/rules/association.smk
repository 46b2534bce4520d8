# Features against recovery: the searches, their verdicts, and published equations.


rule search:
    input:
        tables("clinical", "participants"),
        features=rules.features.output.table,
    output:
        searches=f"{STEPS}/association/{{matrix}}-{{outcome}}/searches.tsv",
        terms=f"{STEPS}/association/{{matrix}}-{{outcome}}/terms.tsv",
        stability=f"{STEPS}/association/{{matrix}}-{{outcome}}/stability.tsv",
        fits=f"{STEPS}/association/{{matrix}}-{{outcome}}/fits.tsv",
        shuffles=f"{STEPS}/association/{{matrix}}-{{outcome}}/shuffles.tsv",
        notes=f"{STEPS}/association/{{matrix}}-{{outcome}}/notes.tsv",
    log:
        f"{LOGS}/search/{{matrix}}-{{outcome}}.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        settings=section("association"),
        validation=section("validation"),
        visits=section("visits"),
        periods=section("crossover_periods"),
        seed=section("seed"),
    script:
        "../../scripts/search.py"


rule association:
    input:
        unpack(search_parts),
    output:
        searches=f"{STUDY}/models/association.tsv",
        terms=f"{STUDY}/models/association_terms.tsv",
        stability=f"{STUDY}/models/association_stability.tsv",
        fits=f"{STUDY}/models/association_fits.tsv",
        shuffles=f"{STUDY}/models/association_shuffles.tsv",
    log:
        f"{LOGS}/association.log",
    group:
        "summary"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        alpha=of_study(lambda study: study.settings.association.alpha),
    script:
        "../../scripts/association.py"


rule published:
    input:
        tables("clinical", "participants", "baseline", "change", "slope"),
    output:
        equations=f"{STUDY}/models/published.tsv",
        terms=f"{STUDY}/models/published_terms.tsv",
    log:
        f"{LOGS}/published.log",
    group:
        "summary"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        equations=of_study(lambda study: study.published),
        visits=section("visits"),
        periods=section("crossover_periods"),
    script:
        "../../scripts/published.py"
