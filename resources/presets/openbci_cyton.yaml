# An 8-channel OpenBCI Cyton, with the electrodes where the GUI's head plot puts them.
# For any other placement, set eeg.channels and eeg.rename in your study.yaml.
analyses: [decoding]
eeg:
  channels: [Fp1, Fp2, C3, C4, P7, P8, O1, O2]
  rename:
    {EXG Channel 0: Fp1, EXG Channel 1: Fp2, EXG Channel 2: C3, EXG Channel 3: C4,
     EXG Channel 4: P7, EXG Channel 5: P8, EXG Channel 6: O1, EXG Channel 7: O2}
