analyses: [dyskinesia]
simulate:
  design: dyskinesia
description: >-
  Eight simulated people in surgery, one without movement sensors and one with a pallidal lead. With dyskinesia, beta
  was planted to fall, most near the sweet spot; theta to come in bursts, first opposite the side that moves; and
  high-frequency power to shift upward. The report also recomputes the real, published tables of Granda (2024).
lfp:
  channels: {left: LFP_L, right: LFP_R}
  emg:
    emg_left: {channels: EMG_L, side: left}
    emg_right: {channels: EMG_R, side: right}
  accelerometers:
    acc_left: {channels: [ACC_LX, ACC_LY, ACC_LZ], side: left}
    acc_right: {channels: [ACC_RX, ACC_RY, ACC_RZ], side: right}
  published: true
