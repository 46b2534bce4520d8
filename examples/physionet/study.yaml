description: >-
  Imagined left and right hand movement, from the EEG Motor Movement/Imagery Dataset 1.0.0 (Schalk et al., IEEE TBME
  51(6), 2004) on PhysioNet (Goldberger et al., Circulation 101(23), 2000), under the ODC-By 1.0 licence. These are
  healthy people: a paretic hand is assigned to each only to show the mirroring.
visits: [pre]
download:
  dataset: physionet
eeg:
  events: {left: [T1], right: [T2]}
