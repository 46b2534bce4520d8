analyses: [tdcs]
simulate:
  design: tdcs
description: >-
  Five simulated people imagine moving a hand or the feet after four doses of tDCS. Only D3 was planted to work, and
  only for the hand. It says nothing about real stimulation.
eeg:
  events: {hand: [hand], feet: [feet]}
  rest_s: [-2, 0]  # the thesis skips the first 2 s of rest and of imagery
  task_s: [2, 5]
tdcs:
  densities_ma_cm2: {sham: 0, D1: 0.02, D2: 0.04, D3: 0.06}
field:
  montages:  # the thesis's four, at the nearest 10-05 places; I1 is about 3 cm left of the inion
    cerebellar, hand: {anodes: C3, cathodes: I1}
    cerebellar, foot: {anodes: FCC1h, cathodes: I1, target: Cz}
    ring, hand: {anodes: C3, cathodes: [FC1, FC5, CP1, CP5]}
    ring, foot: {anodes: Cz, cathodes: [FC1, FC2, CP1, CP2]}
