# What commit b30cbad offered: its rules, commands and settings, and each study's metrics, targets and columns.
# `products` are those of the default settings. `targets` and `metrics` give the demo at its tiny size, which tests run.
rules: [all, arms, association, coherence, copies, correlations, decode, decoding, download, draw, dyskinesia, dyskinesia_participant,
  epochs, erd, evidence, exclusions, export, export_study, features, feedback, feedback_participant, figures, fit_prognosis,
  gait, gait_participant, gather, index, latex, lfp_published, mep, metrics, models, prognosis, published, recordings_used,
  reliability, report, rest, review, review_page, review_participant, scales, search, sheet, signals, signatures, simulate,
  slopes, strength, tdcs, tdcs_field, tdcs_participant]
commands:
  run:
    arguments: []
    flags: [--results]
  init:
    arguments: [DIR]
    flags: []
  check:
    arguments: [DIR]
    flags: []
  dvc:
    arguments: [DIR]
    flags: []
  predict:
    arguments: [RESULTS, DIR]
    flags: [--model, --output]
    choices:
      --model: [mean, baseline_score, proportional, ridge, stepwise, extra_trees, clinical, bounded]
  validate:
    arguments: [RESULTS, DIR]
    flags: [--output]
  pool:
    arguments: [DIR]
    flags: [--output]
  plan:
    arguments: [RESULTS]
    flags: [--alpha, --d, --parameters, --power, --r, --r2, --reliability, --rho, --sessions, --tests]
  live:
    arguments: [DECODER]
    flags: [--name, --network, --replay, --stream, --study, --unit, --wait]
    choices:
      --unit: [V, mV, uV]
settings:
  analyses: [recovery]
  preset: null
  description: null
  simulated: false
  line_hz: null
  seed: 2020
  visits: [pre, post1, post2]
  periods: []
  outcomes: [fma_ue, arat]
  scales:
    fma_ue: {label: FMA-UE, min: 0.0, max: 66.0, mcid: 5.25, higher_is_better: true}
    arat: {label: ARAT, min: 0.0, max: 57.0, mcid: 5.7, higher_is_better: true}
    icf: {label: ICF, min: 0.0, max: 4.0, mcid: null, higher_is_better: false}
  sheets:
    participants:
      path: null
      worksheet: null
      columns: {}
      decimal: null
      missing: []
      values: {}
    clinical:
      path: null
      worksheet: null
      columns: {}
      decimal: null
      missing: []
      values: {}
    recordings:
      path: null
      worksheet: null
      columns: {}
      decimal: null
      missing: []
      values: {}
    baseline:
      path: null
      worksheet: null
      columns: {}
      decimal: null
      missing: []
      values: {}
    change:
      path: null
      worksheet: null
      columns: {}
      decimal: null
      missing: []
      values: {}
    slope:
      path: null
      worksheet: null
      columns: {}
      decimal: null
      missing: []
      values: {}
    therapy:
      path: null
      worksheet: null
      columns: {}
      decimal: null
      missing: []
      values: {}
    published_models:
      path: null
      worksheet: null
      columns: {}
      decimal: null
      missing: []
      values: {}
    date_order: null
  eeg:
    unit: null
    trigger_channel: null
    stream: null
    variable: null
    axes: []
    sampling_hz: null
    channel_names: []
    trigger_variable: null
    channels: [F3, C3, T7, P3, Fz, Cz, Pz, F4, C4, T8, P4]
    rename: {}
    events:
      left: ['769']
      right: ['770']
    rejected_events: []
    unlabelled_events: []
    reference: average
    recorded_reference: null
    line_hz: 60.0
    band_hz: [8.0, 32.0]
    filter_order: null
    rest_s: [-3.0, 0.0]
    task_s: [1.0, 4.0]
    pad_s: 0.6
    bands:
      alpha: [8.0, 13.0]
      beta: [14.0, 32.0]
    drop_share: 0.1
    min_trials: 5
    max_bad_share: 0.3
    noisy_ratio: 8.0
    noisy_beta_ratio: 2.5
    dropout_s: 0.25
    shared_reference: true
    muscle_hz: [35.0, 55.0]
    muscle_sd: 3.5
    muscle_ratio: 2.5
    potato_z: 2.5
    max_unclean_share: 0.3
    plausible_uv: [0.1, 500.0]
    remove_blinks: false
    blink_channels: [Fp1, Fp2]
    blink_correlation: 0.7
    blink_window_s: 0.2
    blink_fit: run
    label_variable: null
    cue_s: null
  validation: {leave_one_out_up_to: 30, folds: 10}
  bids:
    tasks: []
  download: {dataset: null, local_copy: null, allow: false}
  simulate: {design: null, size: small}
  trial:
    control: null
    primary_visit: null
    primary_outcome: null
    describe: []
  strength: {max_cv: 0.15}
  erd: {cycles: 6.0, step_hz: 0.5, step_s: 0.05, feature: erd}
  coherence:
    taper: dpss
    half_bandwidth_hz: 1.0
    trials: kept
    equal_trials: false
    regions: [F, C, T, P]
  tms:
    unit: null
    trigger_channel: null
    stream: null
    variable: null
    axes: []
    sampling_hz: null
    channel_names: []
    trigger_variable: null
    method: onset
    response_ms: [12.0, 60.0]
    line_hz: 60.0
    present_uv: 50.0
    noise_ratio: 2.0
    background_uv: 20.0
    drop_active: true
    min_present_share: 0.1
    search_ms: [5.0, 50.0]
    window_ms: 10.0
    window_max_hz: 234.0
    best_sweeps: 20
    stimulus_s: null
    channel: null
    events: []
    sweep_s: [-0.1, 0.2]
    delay_ms: null
    main_block: null
    min_sweeps: 10
    agreement_sweeps: 3
    agreement_share: 0.7
    agreement_ms: 3.0
    locked_uv: 10.0
    status_shuffles: 499
    status_alpha: 0.01
    corrections: true
  rest:
    band_hz: [1.0, 45.0]
    window_s: 2.0
    max_uv: 150.0
    min_s: 60.0
  hypotheses: []
  association:
    search: auto
    max_subsets: 50000
    max_terms: 8
    enter_p: 0.05
    remove_p: 0.1
    correlated_p: 0.05
    families: []
    max_shuffled_subsets: 2000000
    max_missing_share: 0.2
    min_participants: 5
    permutations: 999
    shuffles: 9999
    adjust_for: []
    alpha: 0.05
  prognosis:
    covariates: []
    days: null
    trees: 1000
    splits: 10
    test_share: 0.3
    proportion: 0.7
    interval_level: 0.9
    bootstraps: 2000
    min_participants: 5
  decoding:
    decoders: [csp_lda, fbcsp_lda, tangent_lr, transfer]
    contrasts: []
    schemes: [runs, previous_session]
    sessions: all
    window_s: [0.5, 3.5]
    band_hz: [8.0, 32.0]
    reference: none
    screens: false
    min_trials: 6
    blocks: 5
    csp_filters: 6
    bank_width_hz: 4.0
    bank_filters: 4
    bank_features: 8
    swarm_particles: 20
    swarm_iterations: 20
    eegnet_epochs: 200
    eegnet_patience: 30
    pool_worth: 60.0
    max_pool: 3000
    replay_window_s: 1.0
    replay_step_s: 0.25
    replay_threshold: 0.7
    replay_dwell_s: 0.0
    explore_channels: [C3, C4]
    explore_band_hz: [8.0, 30.0]
    explore_s: [-0.5, 4.0]
  feedback:
    channels: [Fz, Cz, POz, F3, F4, C3, C4, P3, P4]
    task: null
    band_hz: [8.0, 30.0]
    laplacians:
      C3: [F3, Cz, P3]
      C4: [F4, Cz, P4]
    permutations: 199
    surrogates: 400
    surrogate_alpha: 0.01
    alpha: 0.05
    engagement_channels: [Cz, POz, P3, P4]
    band_power: mean
    predictor_exclude: []
  tdcs:
    sham: sham
    laplacians:
      C3: [FC1, FC5, CP1, CP5]
      Cz: [FC1, FC2, CP1, CP2]
      C4: [FC2, FC6, CP2, CP6]
    band_hz: [5.0, 45.0]
    remove_blinks: true
    max_uv: 300.0
    fisher_hz: [8.0, 30.0]
    bands:
      mu: [9.0, 12.0]
      beta: [13.0, 30.0]
    splits: 100
    test_share: 0.3333
    permutations: 999
    alpha: 0.05
    thesis_alpha: 0.001
    welch: false
    densities_ma_cm2: {}
    electrode_cm2: 3.1416
  field:
    montages: {}
    bem: null
    trans: null
  gait:
    channels: [Cz, Pz, Fz, FC1, FC2, CP1, CP2, C3, C4]
    neighbours: {}
    map_channel: Cz
    band_hz: [1.0, 100.0]
    bands:
      mu: [8.0, 13.0]
      beta: [20.0, 35.0]
    chosen_width_hz: 6
    smooth_s: 4.0
    trend_s: 8.0
    step_s: 0.5
  lfp:
    unit: null
    trigger_channel: null
    stream: null
    variable: null
    axes: []
    sampling_hz: null
    channel_names: []
    trigger_variable: null
    channels: {}
    emg: {}
    accelerometers: {}
    line_hz: 50.0
    notch_quality: 30.0
    band_hz: [2.0, 600.0]
    emg_band_hz: [3.0, 450.0]
    period_s: 200.0
    window_s: 2.0
    overlap: 0.25
    bands:
      theta: [4.0, 8.0]
      alpha: [8.0, 13.0]
      beta: [13.0, 30.0]
      gamma_low: [30.0, 70.0]
      gamma_high: [70.0, 100.0]
      hfo_slow: [200.0, 300.0]
      hfo_fast: [300.0, 400.0]
    multitaper_from_hz: 200.0
    sweet_spot_mm:
      left: [-12.68, -13.53, -5.38]
      right: [12.5, -12.72, -5.38]
    alpha: 0.05
    svm_c: 0.9
    stray_share: 0.8
    artefact_ratio: 4.0
    min_onset_s: 10
    event_bands: [theta, gamma_high]
    event_percentile: 82.0
    sweep_percentiles: [75.0, 79.0, 85.0, 88.0, 91.0, 94.0, 97.0]
    min_event_s: 2.0
    tie_s: 1.0
    bilateral_share: 0.8
    published: false
metrics:
  thesis: [simulated, participants, association/searches, association/smallest_p_selection, association/supported, association/suggestive,
    evidence_supported/omnibus, prognosis_mae/fma_ue/mean, prognosis_mae/fma_ue/baseline_score, prognosis_mae/fma_ue/proportional,
    prognosis_mae/fma_ue/ridge, prognosis_mae/fma_ue/stepwise, prognosis_mae/fma_ue/extra_trees, prognosis_mae/fma_ue/clinical,
    prognosis_mae/fma_ue/bounded, prognosis_mae/arat/mean, prognosis_mae/arat/baseline_score, prognosis_mae/arat/proportional,
    prognosis_mae/arat/ridge, prognosis_mae/arat/stepwise, prognosis_mae/arat/extra_trees, prognosis_mae/arat/clinical,
    prognosis_mae/arat/bounded]
  demo: [simulated, participants, recordings/listed, recordings/used, association/searches, association/smallest_p_selection,
    association/supported, association/suggestive, evidence_supported/hypothesis, evidence_supported/omnibus, prognosis_mae/fma_ue/mean,
    prognosis_mae/fma_ue/baseline_score, prognosis_mae/fma_ue/proportional, prognosis_mae/fma_ue/ridge, prognosis_mae/fma_ue/stepwise,
    prognosis_mae/fma_ue/extra_trees, prognosis_mae/fma_ue/clinical, prognosis_mae/fma_ue/bounded, prognosis_mae/arat/mean,
    prognosis_mae/arat/baseline_score, prognosis_mae/arat/proportional, prognosis_mae/arat/ridge, prognosis_mae/arat/stepwise,
    prognosis_mae/arat/extra_trees, prognosis_mae/arat/clinical, prognosis_mae/arat/bounded, decoding_auc/task_vs_rest/csp_lda,
    decoding_auc/task_vs_rest/fbcsp_lda, decoding_auc/task_vs_rest/tangent_lr, decoding_auc/task_vs_rest/transfer]
  feedback: [simulated, participants, recordings/listed, recordings/used]
  tdcs: [simulated, participants, recordings/listed, recordings/used]
  gait: [simulated, participants, recordings/listed, recordings/used]
  dyskinesia: [simulated, participants, recordings/listed, recordings/used]
products:
  thesis: export features/change.tsv features/slope.tsv figures/arms figures/association figures/correlations figures/evidence
    figures/prognosis figures/published figures/scales figures/strength latex metrics.json models/association.tsv models/association_fits.tsv
    models/association_shuffles.tsv models/association_stability.tsv models/association_terms.tsv models/evidence.tsv
    models/evidence_points.tsv models/evidence_sites.tsv models/prognosis.tsv models/prognosis_frequencies.tsv models/prognosis_models.json
    models/prognosis_predictions.tsv models/prognosis_strata.tsv models/published.tsv models/published_terms.tsv provenance.json
    report.html tables/arms.tsv tables/characteristics.tsv tables/clinical.tsv tables/correlations.tsv tables/evidence_checks.tsv
    tables/exclusions.tsv tables/flow.tsv tables/participants.tsv tables/responders.tsv tables/reviewed.tsv tables/scale_tests.tsv
    tables/scales.tsv tables/trial_effects.tsv tables/warnings.tsv
  demo: decoders/P01 decoders/P02 decoders/P03 decoders/P04 decoders/P05 decoders/P06 decoders/P07 decoders/P08 decoders/P09
    decoders/P10 epochs/P01 epochs/P02 epochs/P03 epochs/P04 epochs/P05 epochs/P06 epochs/P07 epochs/P08 epochs/P09 epochs/P10
    export features/baseline.tsv features/change.tsv features/slope.tsv features/therapy.tsv figures/arms figures/association
    figures/coherence figures/correlations figures/decoding figures/erd figures/evidence figures/exploration figures/mep
    figures/prognosis figures/rest figures/scales figures/slopes figures/strength figures/time_frequency figures/tms_blocks
    figures/trials latex metrics.json models/association.tsv models/association_fits.tsv models/association_shuffles.tsv
    models/association_stability.tsv models/association_terms.tsv models/evidence.tsv models/evidence_points.tsv models/evidence_sites.tsv
    models/prognosis.tsv models/prognosis_frequencies.tsv models/prognosis_models.json models/prognosis_predictions.tsv
    models/prognosis_strata.tsv provenance.json report.html tables/arms.tsv tables/characteristics.tsv tables/clinical.tsv
    tables/coherence.tsv tables/connectivity.tsv tables/correlations.tsv tables/decoding.tsv tables/decoding_confusion.tsv
    tables/decoding_counts.tsv tables/decoding_patterns.tsv tables/decoding_predictions.tsv tables/decoding_replay.tsv
    tables/decoding_replay_trace.tsv tables/decoding_roc.tsv tables/decoding_spectra.tsv tables/erd.tsv tables/evidence_checks.tsv
    tables/exclusions.tsv tables/flow.tsv tables/mep.tsv tables/mep_blocks.tsv tables/mep_sweeps.tsv tables/participants.tsv
    tables/recordings.tsv tables/recruitment.tsv tables/reliability.tsv tables/responders.tsv tables/rest.tsv tables/rest_spectra.tsv
    tables/reviewed.tsv tables/scale_tests.tsv tables/scales.tsv tables/session_tests.tsv tables/sessions.tsv tables/slopes.tsv
    tables/strength.tsv tables/therapy.tsv tables/trial_effects.tsv tables/trials.tsv tables/warnings.tsv
  feedback: figures/feedback metrics.json provenance.json report.html tables/exclusions.tsv tables/feedback_accuracy.tsv
    tables/feedback_choice.tsv tables/feedback_coherence.tsv tables/feedback_group.tsv tables/feedback_predictor_tests.tsv
    tables/feedback_predictors.tsv tables/feedback_r2.tsv tables/feedback_runs.tsv tables/feedback_tests.tsv tables/feedback_trends.tsv
    tables/participants.tsv tables/recordings.tsv tables/reviewed.tsv tables/sessions.tsv tables/warnings.tsv
  tdcs: figures/field figures/tdcs metrics.json provenance.json report.html tables/exclusions.tsv tables/participants.tsv
    tables/recordings.tsv tables/reviewed.tsv tables/sessions.tsv tables/tdcs_accuracy.tsv tables/tdcs_doses.tsv tables/tdcs_ers.tsv
    tables/tdcs_ers_group.tsv tables/tdcs_ers_tests.tsv tables/tdcs_field.tsv tables/tdcs_field_map.tsv tables/tdcs_gains.tsv
    tables/tdcs_session_ers.tsv tables/tdcs_tests.tsv tables/warnings.tsv
  gait: figures/gait metrics.json provenance.json report.html tables/exclusions.tsv tables/gait_accuracy.tsv tables/gait_bands.tsv
    tables/gait_group.tsv tables/gait_trace.tsv tables/participants.tsv tables/recordings.tsv tables/reviewed.tsv tables/sessions.tsv
    tables/warnings.tsv
  dyskinesia: figures/lfp metrics.json provenance.json report.html tables/exclusions.tsv tables/lfp_classifier.tsv tables/lfp_contacts.tsv
    tables/lfp_distance.tsv tables/lfp_events.tsv tables/lfp_hfo_ratio.tsv tables/lfp_laterality.tsv tables/lfp_movement.tsv
    tables/lfp_power.tsv tables/lfp_published.tsv tables/lfp_spectra.tsv tables/lfp_sweep.tsv tables/lfp_tests.tsv tables/participants.tsv
    tables/recordings.tsv tables/reviewed.tsv tables/sessions.tsv tables/warnings.tsv
targets:
  thesis:
    export: null
    features/change.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz erd_alpha_Cz
      erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH erd_beta_T_AH
      erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH coh_alpha_F_C_AH
      coh_alpha_F_T_AH coh_alpha_F_P_AH coh_alpha_C_T_AH coh_alpha_C_P_AH coh_alpha_T_P_AH coh_alpha_F_C_UH coh_alpha_F_T_UH
      coh_alpha_F_P_UH coh_alpha_C_T_UH coh_alpha_C_P_UH coh_alpha_T_P_UH coh_beta_F_C_AH coh_beta_F_T_AH coh_beta_F_P_AH
      coh_beta_C_T_AH coh_beta_C_P_AH coh_beta_T_P_AH coh_beta_F_C_UH coh_beta_F_T_UH coh_beta_F_P_UH coh_beta_C_T_UH
      coh_beta_C_P_UH coh_beta_T_P_UH mep_amplitude_AH mep_latency_AH mep_amplitude_UH mep_latency_UH grip pinch
    features/slope.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz erd_alpha_Cz
      erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH erd_beta_T_AH
      erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH bci_accuracy
    figures/arms: null
    figures/association: null
    figures/correlations: null
    figures/evidence: null
    figures/prognosis: null
    figures/published: null
    figures/scales: null
    figures/strength: null
    latex: null
    metrics.json: null
    models/association.tsv: matrix family outcome search n terms r2 adj_r2 p p_selection q_selection q2 verdict q2_covariates
      shuffles_significant n_features adjusted_for most_influential cooks_distance baseline_correlated q2_added rests_on
      q2_without
    models/association_fits.tsv: matrix family outcome participant_id gain fitted held_out
    models/association_shuffles.tsv: matrix family outcome shuffled_p
    models/association_stability.tsv: matrix family outcome feature chosen fold_share
    models/association_terms.tsv: matrix family outcome term coefficient ci_low ci_high p standardised
    models/evidence.tsv: kind matrix outcome name n r ci_low ci_high p p_corrected verdict direction detectable_r adjusted_for
    models/evidence_points.tsv: kind matrix outcome name participant_id value gain arm
    models/evidence_sites.tsv: kind matrix outcome name site n r ci_low ci_high
    models/prognosis.tsv: outcome model scheme n mae rmse q2 within_mcid error_q1 error_median error_q3 level coverage
      over_mean over_mean_low over_mean_high over_baseline_score over_baseline_score_low over_baseline_score_high over_clinical
      over_clinical_low over_clinical_high beats_baselines worse_than_baselines physiology_adds bias calibration_slope
      width equation
    models/prognosis_frequencies.tsv: outcome feature split_share
    models/prognosis_models.json: null
    models/prognosis_predictions.tsv: outcome model scheme fold participant_id baseline_score gain predicted low high
      level
    models/prognosis_strata.tsv: outcome model scheme by stratum n mae bias level coverage width mean_gain mae_own_mean
    models/published.tsv: equation matrix outcome n r2 adj_r2 p published_adj_r2 coefficient_error agreement comment
    models/published_terms.tsv: equation term published coefficient ci_low ci_high
    provenance.json: null
    report.html: null
    tables/arms.tsv: scale visit group n mean sd mean_change sd_change responders n_change
    tables/characteristics.tsv: characteristic level group n summary
    tables/clinical.tsv: participant_id visit fma_ue arat icf
    tables/correlations.tsv: matrix feature other n rho p
    tables/evidence_checks.tsv: kind matrix outcome name with_time r_adjusted p_adjusted survives most_influential r_without
    tables/exclusions.tsv: participant_id session item reason kind
    tables/flow.tsv: group step n
    tables/participants.tsv: participant_id paretic_hand affected_hemisphere sequence group age months_since_stroke
    tables/responders.tsv: scale visit term difference ci_low ci_high
    tables/reviewed.tsv: participant_id session item reason
    tables/scale_tests.tsv: scale test first second n statistic p
    tables/scales.tsv: scale visit n mean sd median q1 q3 lilliefors_p
    tables/trial_effects.tsv: scale analysis term n estimate ci_low ci_high df p visit arm se p_corrected method
    tables/warnings.tsv: participant_id session item reason
    export/clinical.tsv: participant_id visit fma_ue arat icf
    export/features/change.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz
      erd_alpha_Cz erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH
      erd_beta_T_AH erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH
      coh_alpha_F_C_AH coh_alpha_F_T_AH coh_alpha_F_P_AH coh_alpha_C_T_AH coh_alpha_C_P_AH coh_alpha_T_P_AH coh_alpha_F_C_UH
      coh_alpha_F_T_UH coh_alpha_F_P_UH coh_alpha_C_T_UH coh_alpha_C_P_UH coh_alpha_T_P_UH coh_beta_F_C_AH coh_beta_F_T_AH
      coh_beta_F_P_AH coh_beta_C_T_AH coh_beta_C_P_AH coh_beta_T_P_AH coh_beta_F_C_UH coh_beta_F_T_UH coh_beta_F_P_UH
      coh_beta_C_T_UH coh_beta_C_P_UH coh_beta_T_P_UH mep_amplitude_AH mep_latency_AH mep_amplitude_UH mep_latency_UH
      grip pinch
    export/features/slope.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz
      erd_alpha_Cz erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH
      erd_beta_T_AH erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH
      bci_accuracy
    export/participants.tsv: participant_id sequence group age months_since_stroke
    export/published_models.tsv: equation matrix outcome term coefficient adj_r2
  demo:
    decoders/P01: null
    decoders/P02: null
    decoders/P03: null
    decoders/P04: null
    decoders/P05: null
    decoders/P06: null
    epochs/P01: null
    epochs/P02: null
    epochs/P03: null
    epochs/P04: null
    epochs/P05: null
    epochs/P06: null
    export: null
    features/baseline.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz erd_alpha_Cz
      erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH erd_beta_T_AH
      erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH coh_alpha_F_C_AH
      coh_alpha_F_T_AH coh_alpha_F_P_AH coh_alpha_C_T_AH coh_alpha_C_P_AH coh_alpha_T_P_AH coh_alpha_F_C_UH coh_alpha_F_T_UH
      coh_alpha_F_P_UH coh_alpha_C_T_UH coh_alpha_C_P_UH coh_alpha_T_P_UH coh_beta_F_C_AH coh_beta_F_T_AH coh_beta_F_P_AH
      coh_beta_C_T_AH coh_beta_C_P_AH coh_beta_T_P_AH coh_beta_F_C_UH coh_beta_F_T_UH coh_beta_F_P_UH coh_beta_C_T_UH
      coh_beta_C_P_UH coh_beta_T_P_UH mep_amplitude_AH mep_latency_AH mep_amplitude_UH mep_latency_UH grip pinch mep_area_AH
      mep_area_UH mep_present_AH erd_db_alpha_F_AH erd_db_alpha_C_AH erd_db_alpha_T_AH erd_db_alpha_P_AH erd_db_alpha_Fz
      erd_db_alpha_Cz erd_db_alpha_Pz erd_db_alpha_F_UH erd_db_alpha_C_UH erd_db_alpha_T_UH erd_db_alpha_P_UH erd_db_beta_F_AH
      erd_db_beta_C_AH erd_db_beta_T_AH erd_db_beta_P_AH erd_db_beta_Fz erd_db_beta_Cz erd_db_beta_Pz erd_db_beta_F_UH
      erd_db_beta_C_UH erd_db_beta_T_UH erd_db_beta_P_UH erd_laterality_alpha erd_laterality_beta mep_status_AH mep_persistence_AH
      mep_persistence_UH mep_amplitude_all_AH mep_amplitude_all_UH rest_alpha_all rest_beta_all rest_delta_all rest_exponent_all
      rest_log_dar_all rest_log_dtabr_all rest_pdbsi_all rest_theta_all rest_alpha_AH rest_beta_AH rest_delta_AH rest_exponent_AH
      rest_log_dar_AH rest_log_dtabr_AH rest_theta_AH rest_alpha_UH rest_beta_UH rest_delta_UH rest_exponent_UH rest_log_dar_UH
      rest_log_dtabr_UH rest_theta_UH
    features/change.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz erd_alpha_Cz
      erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH erd_beta_T_AH
      erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH coh_alpha_F_C_AH
      coh_alpha_F_T_AH coh_alpha_F_P_AH coh_alpha_C_T_AH coh_alpha_C_P_AH coh_alpha_T_P_AH coh_alpha_F_C_UH coh_alpha_F_T_UH
      coh_alpha_F_P_UH coh_alpha_C_T_UH coh_alpha_C_P_UH coh_alpha_T_P_UH coh_beta_F_C_AH coh_beta_F_T_AH coh_beta_F_P_AH
      coh_beta_C_T_AH coh_beta_C_P_AH coh_beta_T_P_AH coh_beta_F_C_UH coh_beta_F_T_UH coh_beta_F_P_UH coh_beta_C_T_UH
      coh_beta_C_P_UH coh_beta_T_P_UH mep_amplitude_AH mep_latency_AH mep_amplitude_UH mep_latency_UH grip pinch mep_area_AH
      mep_area_UH mep_present_AH erd_db_alpha_F_AH erd_db_alpha_C_AH erd_db_alpha_T_AH erd_db_alpha_P_AH erd_db_alpha_Fz
      erd_db_alpha_Cz erd_db_alpha_Pz erd_db_alpha_F_UH erd_db_alpha_C_UH erd_db_alpha_T_UH erd_db_alpha_P_UH erd_db_beta_F_AH
      erd_db_beta_C_AH erd_db_beta_T_AH erd_db_beta_P_AH erd_db_beta_Fz erd_db_beta_Cz erd_db_beta_Pz erd_db_beta_F_UH
      erd_db_beta_C_UH erd_db_beta_T_UH erd_db_beta_P_UH erd_laterality_alpha erd_laterality_beta mep_status_AH mep_persistence_AH
      mep_persistence_UH mep_amplitude_all_AH mep_amplitude_all_UH
    features/slope.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz erd_alpha_Cz
      erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH erd_beta_T_AH
      erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH bci_accuracy
      erd_db_alpha_F_AH erd_db_alpha_C_AH erd_db_alpha_T_AH erd_db_alpha_P_AH erd_db_alpha_Fz erd_db_alpha_Cz erd_db_alpha_Pz
      erd_db_alpha_F_UH erd_db_alpha_C_UH erd_db_alpha_T_UH erd_db_alpha_P_UH erd_db_beta_F_AH erd_db_beta_C_AH erd_db_beta_T_AH
      erd_db_beta_P_AH erd_db_beta_Fz erd_db_beta_Cz erd_db_beta_Pz erd_db_beta_F_UH erd_db_beta_C_UH erd_db_beta_T_UH
      erd_db_beta_P_UH erd_laterality_alpha erd_laterality_beta
    features/therapy.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz erd_alpha_Cz
      erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH erd_beta_T_AH
      erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH coh_alpha_F_C_AH
      coh_alpha_F_T_AH coh_alpha_F_P_AH coh_alpha_C_T_AH coh_alpha_C_P_AH coh_alpha_T_P_AH coh_alpha_F_C_UH coh_alpha_F_T_UH
      coh_alpha_F_P_UH coh_alpha_C_T_UH coh_alpha_C_P_UH coh_alpha_T_P_UH coh_beta_F_C_AH coh_beta_F_T_AH coh_beta_F_P_AH
      coh_beta_C_T_AH coh_beta_C_P_AH coh_beta_T_P_AH coh_beta_F_C_UH coh_beta_F_T_UH coh_beta_F_P_UH coh_beta_C_T_UH
      coh_beta_C_P_UH coh_beta_T_P_UH bci_accuracy erd_db_alpha_F_AH erd_db_alpha_C_AH erd_db_alpha_T_AH erd_db_alpha_P_AH
      erd_db_alpha_Fz erd_db_alpha_Cz erd_db_alpha_Pz erd_db_alpha_F_UH erd_db_alpha_C_UH erd_db_alpha_T_UH erd_db_alpha_P_UH
      erd_db_beta_F_AH erd_db_beta_C_AH erd_db_beta_T_AH erd_db_beta_P_AH erd_db_beta_Fz erd_db_beta_Cz erd_db_beta_Pz
      erd_db_beta_F_UH erd_db_beta_C_UH erd_db_beta_T_UH erd_db_beta_P_UH erd_laterality_alpha erd_laterality_beta
    figures/arms: null
    figures/association: null
    figures/coherence: null
    figures/correlations: null
    figures/decoding: null
    figures/erd: null
    figures/evidence: null
    figures/exploration: null
    figures/mep: null
    figures/prognosis: null
    figures/rest: null
    figures/scales: null
    figures/slopes: null
    figures/strength: null
    figures/time_frequency: null
    figures/tms_blocks: null
    figures/trials: null
    latex: null
    metrics.json: null
    models/association.tsv: matrix family outcome search n terms r2 adj_r2 p p_selection q_selection q2 verdict q2_covariates
      shuffles_significant n_features adjusted_for most_influential cooks_distance baseline_correlated q2_added rests_on
      q2_without
    models/association_fits.tsv: matrix family outcome participant_id gain fitted held_out
    models/association_shuffles.tsv: matrix family outcome shuffled_p
    models/association_stability.tsv: matrix family outcome feature chosen fold_share
    models/association_terms.tsv: matrix family outcome term coefficient ci_low ci_high p standardised
    models/evidence.tsv: kind matrix outcome name n r ci_low ci_high p p_corrected verdict direction detectable_r adjusted_for
    models/evidence_points.tsv: kind matrix outcome name participant_id value gain arm
    models/evidence_sites.tsv: kind matrix outcome name site n r ci_low ci_high
    models/prognosis.tsv: outcome model scheme n mae rmse q2 within_mcid error_q1 error_median error_q3 level coverage
      over_mean over_mean_low over_mean_high over_baseline_score over_baseline_score_low over_baseline_score_high over_clinical
      over_clinical_low over_clinical_high beats_baselines worse_than_baselines physiology_adds bias calibration_slope
      width equation
    models/prognosis_frequencies.tsv: outcome feature split_share
    models/prognosis_models.json: null
    models/prognosis_predictions.tsv: outcome model scheme fold participant_id baseline_score gain predicted low high
      level
    models/prognosis_strata.tsv: outcome model scheme by stratum n mae bias level coverage width mean_gain mae_own_mean
    provenance.json: null
    report.html: null
    tables/arms.tsv: scale visit group n mean sd mean_change sd_change responders n_change
    tables/characteristics.tsv: characteristic level group n summary
    tables/clinical.tsv: participant_id visit fma_ue arat icf grip_1 grip_2 grip_3 pinch_1 pinch_2 pinch_3
    tables/coherence.tsv: participant_id session band pair coherence n_trials imaginary wpli
    tables/connectivity.tsv: participant_id session band pair n_trials coherence wpli_debiased
    tables/correlations.tsv: matrix feature other n rho p
    tables/decoding.tsv: participant_id session contrast decoder scheme accuracy auc n_trials kappa chance_limit above_chance
      n_windows classes averaged screened
    tables/decoding_confusion.tsv: participant_id session contrast decoder scheme truth predicted n_windows
    tables/decoding_counts.tsv: participant_id session task n_trials
    tables/decoding_patterns.tsv: participant_id session contrast component place weight
    tables/decoding_predictions.tsv: participant_id session contrast decoder scheme fold file trial truth predicted p_rest
      p_task
    tables/decoding_replay.tsv: participant_id session file n_trials detected delay_s false_per_min active_at_rest contrast
      detected_by_chance
    tables/decoding_replay_trace.tsv: participant_id session file time_s p_task state contrast
    tables/decoding_roc.tsv: contrast decoder scheme false_positive_rate true_positive_rate
    tables/decoding_spectra.tsv: participant_id session task place frequency_hz power_uv2_hz
    tables/erd.tsv: participant_id session band channel site erd erd_pooled n_trials drop_share erd_equal_share erd_db
      erd_db_percent n_clean
    tables/evidence_checks.tsv: kind matrix outcome name with_time r_adjusted p_adjusted survives most_influential r_without
    tables/exclusions.tsv: participant_id session item reason kind
    tables/flow.tsv: group step n
    tables/mep.tsv: participant_id session hemisphere role present amplitude_uv latency_ms area_uv_ms n_sweeps n_present
      n_kept status status_by review locked_p persistence amplitude_all_uv n_counted channel condition intensity interval_ms
    tables/mep_blocks.tsv: participant_id session hemisphere role present amplitude_uv latency_ms area_uv_ms n_sweeps
      n_present n_kept status status_by review locked_p persistence amplitude_all_uv n_counted channel condition intensity
      interval_ms main ratio_to_test
    tables/mep_sweeps.tsv: participant_id session hemisphere role sweep present kept active amplitude_uv latency_ms area_uv_ms
      background_uv file peak_to_peak_uv counted clipped fault channel condition intensity interval_ms main
    tables/participants.tsv: participant_id paretic_hand affected_hemisphere sequence group
    tables/recordings.tsv: participant_id session modality file used
    tables/recruitment.tsv: participant_id session hemisphere role channel condition n_intensities threshold s50 top_uv
      slope base_uv k plateau reason
    tables/reliability.tsv: feature n split_half n_between between_sessions sem sdc
    tables/responders.tsv: scale visit term difference ci_low ci_high
    tables/rest.tsv: participant_id session condition measure region value clean_s
    tables/rest_spectra.tsv: participant_id session condition region frequency_hz power_uv2_hz
    tables/reviewed.tsv: participant_id session item reason
    tables/scale_tests.tsv: scale test first second n statistic p
    tables/scales.tsv: scale visit n mean sd median q1 q3 lilliefors_p
    tables/session_tests.tsv: feature n n_sessions statistic p q
    tables/sessions.tsv: participant_id session kind days_since_stroke bci_accuracy condition drop_share day
    tables/slopes.tsv: participant_id feature slope intercept rho p n_sessions
    tables/strength.tsv: participant_id visit measure force_kgf n_repeats cv flagged
    tables/therapy.tsv: participant_id session step days_since_stroke feature value
    tables/trial_effects.tsv: scale analysis term n estimate ci_low ci_high df p visit arm se p_corrected method
    tables/trials.tsv: participant_id session file trial distance kept clean cause
    tables/warnings.tsv: participant_id session item reason
    export/clinical.tsv: participant_id visit fma_ue arat icf
    export/features/baseline.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz
      erd_alpha_Cz erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH
      erd_beta_T_AH erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH
      coh_alpha_F_C_AH coh_alpha_F_T_AH coh_alpha_F_P_AH coh_alpha_C_T_AH coh_alpha_C_P_AH coh_alpha_T_P_AH coh_alpha_F_C_UH
      coh_alpha_F_T_UH coh_alpha_F_P_UH coh_alpha_C_T_UH coh_alpha_C_P_UH coh_alpha_T_P_UH coh_beta_F_C_AH coh_beta_F_T_AH
      coh_beta_F_P_AH coh_beta_C_T_AH coh_beta_C_P_AH coh_beta_T_P_AH coh_beta_F_C_UH coh_beta_F_T_UH coh_beta_F_P_UH
      coh_beta_C_T_UH coh_beta_C_P_UH coh_beta_T_P_UH mep_amplitude_AH mep_latency_AH mep_amplitude_UH mep_latency_UH
      grip pinch mep_area_AH mep_area_UH mep_present_AH erd_db_alpha_F_AH erd_db_alpha_C_AH erd_db_alpha_T_AH erd_db_alpha_P_AH
      erd_db_alpha_Fz erd_db_alpha_Cz erd_db_alpha_Pz erd_db_alpha_F_UH erd_db_alpha_C_UH erd_db_alpha_T_UH erd_db_alpha_P_UH
      erd_db_beta_F_AH erd_db_beta_C_AH erd_db_beta_T_AH erd_db_beta_P_AH erd_db_beta_Fz erd_db_beta_Cz erd_db_beta_Pz
      erd_db_beta_F_UH erd_db_beta_C_UH erd_db_beta_T_UH erd_db_beta_P_UH erd_laterality_alpha erd_laterality_beta mep_status_AH
      mep_persistence_AH mep_persistence_UH mep_amplitude_all_AH mep_amplitude_all_UH rest_alpha_all rest_beta_all rest_delta_all
      rest_exponent_all rest_log_dar_all rest_log_dtabr_all rest_pdbsi_all rest_theta_all rest_alpha_AH rest_beta_AH rest_delta_AH
      rest_exponent_AH rest_log_dar_AH rest_log_dtabr_AH rest_theta_AH rest_alpha_UH rest_beta_UH rest_delta_UH rest_exponent_UH
      rest_log_dar_UH rest_log_dtabr_UH rest_theta_UH
    export/features/change.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz
      erd_alpha_Cz erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH
      erd_beta_T_AH erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH
      coh_alpha_F_C_AH coh_alpha_F_T_AH coh_alpha_F_P_AH coh_alpha_C_T_AH coh_alpha_C_P_AH coh_alpha_T_P_AH coh_alpha_F_C_UH
      coh_alpha_F_T_UH coh_alpha_F_P_UH coh_alpha_C_T_UH coh_alpha_C_P_UH coh_alpha_T_P_UH coh_beta_F_C_AH coh_beta_F_T_AH
      coh_beta_F_P_AH coh_beta_C_T_AH coh_beta_C_P_AH coh_beta_T_P_AH coh_beta_F_C_UH coh_beta_F_T_UH coh_beta_F_P_UH
      coh_beta_C_T_UH coh_beta_C_P_UH coh_beta_T_P_UH mep_amplitude_AH mep_latency_AH mep_amplitude_UH mep_latency_UH
      grip pinch mep_area_AH mep_area_UH mep_present_AH erd_db_alpha_F_AH erd_db_alpha_C_AH erd_db_alpha_T_AH erd_db_alpha_P_AH
      erd_db_alpha_Fz erd_db_alpha_Cz erd_db_alpha_Pz erd_db_alpha_F_UH erd_db_alpha_C_UH erd_db_alpha_T_UH erd_db_alpha_P_UH
      erd_db_beta_F_AH erd_db_beta_C_AH erd_db_beta_T_AH erd_db_beta_P_AH erd_db_beta_Fz erd_db_beta_Cz erd_db_beta_Pz
      erd_db_beta_F_UH erd_db_beta_C_UH erd_db_beta_T_UH erd_db_beta_P_UH erd_laterality_alpha erd_laterality_beta mep_status_AH
      mep_persistence_AH mep_persistence_UH mep_amplitude_all_AH mep_amplitude_all_UH
    export/features/slope.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz
      erd_alpha_Cz erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH
      erd_beta_T_AH erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH
      bci_accuracy erd_db_alpha_F_AH erd_db_alpha_C_AH erd_db_alpha_T_AH erd_db_alpha_P_AH erd_db_alpha_Fz erd_db_alpha_Cz
      erd_db_alpha_Pz erd_db_alpha_F_UH erd_db_alpha_C_UH erd_db_alpha_T_UH erd_db_alpha_P_UH erd_db_beta_F_AH erd_db_beta_C_AH
      erd_db_beta_T_AH erd_db_beta_P_AH erd_db_beta_Fz erd_db_beta_Cz erd_db_beta_Pz erd_db_beta_F_UH erd_db_beta_C_UH
      erd_db_beta_T_UH erd_db_beta_P_UH erd_laterality_alpha erd_laterality_beta
    export/features/therapy.tsv: participant_id erd_alpha_F_AH erd_alpha_C_AH erd_alpha_T_AH erd_alpha_P_AH erd_alpha_Fz
      erd_alpha_Cz erd_alpha_Pz erd_alpha_F_UH erd_alpha_C_UH erd_alpha_T_UH erd_alpha_P_UH erd_beta_F_AH erd_beta_C_AH
      erd_beta_T_AH erd_beta_P_AH erd_beta_Fz erd_beta_Cz erd_beta_Pz erd_beta_F_UH erd_beta_C_UH erd_beta_T_UH erd_beta_P_UH
      coh_alpha_F_C_AH coh_alpha_F_T_AH coh_alpha_F_P_AH coh_alpha_C_T_AH coh_alpha_C_P_AH coh_alpha_T_P_AH coh_alpha_F_C_UH
      coh_alpha_F_T_UH coh_alpha_F_P_UH coh_alpha_C_T_UH coh_alpha_C_P_UH coh_alpha_T_P_UH coh_beta_F_C_AH coh_beta_F_T_AH
      coh_beta_F_P_AH coh_beta_C_T_AH coh_beta_C_P_AH coh_beta_T_P_AH coh_beta_F_C_UH coh_beta_F_T_UH coh_beta_F_P_UH
      coh_beta_C_T_UH coh_beta_C_P_UH coh_beta_T_P_UH bci_accuracy erd_db_alpha_F_AH erd_db_alpha_C_AH erd_db_alpha_T_AH
      erd_db_alpha_P_AH erd_db_alpha_Fz erd_db_alpha_Cz erd_db_alpha_Pz erd_db_alpha_F_UH erd_db_alpha_C_UH erd_db_alpha_T_UH
      erd_db_alpha_P_UH erd_db_beta_F_AH erd_db_beta_C_AH erd_db_beta_T_AH erd_db_beta_P_AH erd_db_beta_Fz erd_db_beta_Cz
      erd_db_beta_Pz erd_db_beta_F_UH erd_db_beta_C_UH erd_db_beta_T_UH erd_db_beta_P_UH erd_laterality_alpha erd_laterality_beta
    export/participants.tsv: participant_id sequence group
  feedback:
    figures/feedback: null
    metrics.json: null
    provenance.json: null
    report.html: null
    tables/exclusions.tsv: participant_id session item reason kind
    tables/feedback_accuracy.tsv: participant_id session condition step accuracy sd n_runs interval source
    tables/feedback_choice.tsv: participant_id session condition task channel frequency_hz r2 p_selection
    tables/feedback_coherence.tsv: participant_id session condition step pair frequency_hz ercoh interval n_values retained
      ercoh_all
    tables/feedback_group.tsv: measure condition pair n estimate ci_low ci_high p q design
    tables/feedback_predictor_tests.tsv: measure sample n r p
    tables/feedback_predictors.tsv: participant_id pp engagement accuracy source
    tables/feedback_r2.tsv: participant_id session condition task channel frequency_hz r2 falls
    tables/feedback_runs.tsv: participant_id session condition step file accuracy logged replayed source
    tables/feedback_tests.tsv: participant_id factor condition groups f df p ordering rises
    tables/feedback_trends.tsv: participant_id condition pair groups f df p ordering rises q r_ca n_sessions p_ca q_ca
    tables/participants.tsv: participant_id paretic_hand affected_hemisphere sequence group
    tables/recordings.tsv: participant_id session modality file used
    tables/reviewed.tsv: participant_id session item reason
    tables/sessions.tsv: participant_id session kind days_since_stroke bci_accuracy condition drop_share day
    tables/warnings.tsv: participant_id session item reason
  tdcs:
    figures/field: null
    figures/tdcs: null
    metrics.json: null
    provenance.json: null
    report.html: null
    tables/exclusions.tsv: participant_id session item reason kind
    tables/participants.tsv: participant_id paretic_hand affected_hemisphere sequence group
    tables/recordings.tsv: participant_id session modality file used
    tables/reviewed.tsv: participant_id session item reason
    tables/sessions.tsv: participant_id session kind days_since_stroke bci_accuracy condition drop_share day
    tables/tdcs_accuracy.tsv: participant_id session condition task accuracy accuracy_thesis sd sd_thesis n_trials frequencies_hz
      protocol current_ua
    tables/tdcs_doses.tsv: protocol task condition n estimate ci_low ci_high p q design n_better n_worse favourable favourable_thesis
      harmful estimate_thesis
    tables/tdcs_ers.tsv: participant_id protocol task channel band condition ers sd n_trials p
    tables/tdcs_ers_group.tsv: protocol task condition channel band n estimate ci_low ci_high p q design
    tables/tdcs_ers_tests.tsv: participant_id protocol task channel band differences bartlett_p
    tables/tdcs_field.tsv: montage condition current_ua target target_v_m peak_v_m spread_cm2
    tables/tdcs_field_map.tsv: x_mm y_mm z_mm montage field_v_m
    tables/tdcs_gains.tsv: participant_id protocol task condition gain p_permutation gain_thesis versus_sham
    tables/tdcs_session_ers.tsv: participant_id protocol task session condition channel band log_ratio
    tables/tdcs_tests.tsv: participant_id protocol task groups f df p ordering bartlett_p
    tables/warnings.tsv: participant_id session item reason
  gait:
    figures/gait: null
    metrics.json: null
    provenance.json: null
    report.html: null
    tables/exclusions.tsv: participant_id session item reason kind
    tables/gait_accuracy.tsv: participant_id session file bands accuracy balanced_accuracy n_decisions schedule_accuracy
      on_delay_s off_delay_s
    tables/gait_bands.tsv: participant_id session low_hz high_hz change_percent
    tables/gait_group.tsv: bands n estimate ci_low ci_high p q
    tables/gait_trace.tsv: participant_id session file bands time_s cued decoded
    tables/participants.tsv: participant_id paretic_hand affected_hemisphere sequence group
    tables/recordings.tsv: participant_id session modality file used
    tables/reviewed.tsv: participant_id session item reason
    tables/sessions.tsv: participant_id session kind days_since_stroke bci_accuracy condition drop_share day
    tables/warnings.tsv: participant_id session item reason
  dyskinesia:
    figures/lfp: null
    metrics.json: null
    provenance.json: null
    report.html: null
    tables/exclusions.tsv: participant_id session item reason kind
    tables/lfp_classifier.tsv: participant_id session kind sensor scheme accuracy precision recall f1 false_positive_rate
      chance_limit inner_accuracy
    tables/lfp_contacts.tsv: participant_id session hemisphere x_mm y_mm z_mm distance_mm
    tables/lfp_distance.tsv: band n_hemispheres slope_per_mm intercept r p q n p_by_person thesis_p
    tables/lfp_events.tsv: participant_id session hemisphere band first_event_s latency_s off_per_min share_as_early share_as_near
      first_event_thesis_s
    tables/lfp_hfo_ratio.tsv: participant_id session hemisphere off on change
    tables/lfp_laterality.tsv: participant_id session side marker hemisphere relation
    tables/lfp_movement.tsv: participant_id session sensor side onset_s onset_thesis_s stray_share dyskinesia_s dyskinesia_side
    tables/lfp_power.tsv: participant_id session hemisphere band off on change notch_loss
    tables/lfp_published.tsv: quantity n printed recomputed comment
    tables/lfp_spectra.tsv: participant_id session hemisphere frequency_hz off on
    tables/lfp_sweep.tsv: participant_id session hemisphere band percentile first_event_s latency_s
    tables/lfp_tests.tsv: band n median_change p q n_hemispheres shapiro_p levene_p thesis_test thesis_p
    tables/participants.tsv: participant_id paretic_hand affected_hemisphere sequence group
    tables/recordings.tsv: participant_id session modality file used
    tables/reviewed.tsv: participant_id session item reason
    tables/sessions.tsv: participant_id session kind days_since_stroke bci_accuracy condition drop_share day
    tables/warnings.tsv: participant_id session item reason
