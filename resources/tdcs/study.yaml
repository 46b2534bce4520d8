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
