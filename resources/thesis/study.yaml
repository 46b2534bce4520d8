description: >-
  The ten stroke patients of R. I. Cariño Escobar's doctoral thesis (UAM Iztapalapa, 2020), from its Tables 5-17 and
  Equations 32-47, with Equations 3-4 of the coherence paper by Castrejón-Mejía et al. Values are as printed, to two
  decimals. The raw recordings and the baseline features were not published, so what needs them (scalp and
  time-frequency maps, single sessions, MEP sweeps, and prognosis from physiology: Figures 7-10 and 14-19, Table 23)
  cannot be recomputed here. The simulated study "demo" shows those outputs.
visits: [pre, post1, post2]
prognosis:
  covariates: [age, months_since_stroke]
trial:
  randomised: true  # the thesis's abstract and methods say that the order of the therapies was random
  treatments: {A: BCI, B: conventional therapy}  # its Table 5
