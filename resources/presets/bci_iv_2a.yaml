# BCI Competition IV, data set 2a: 22 EEG channels, four classes. Its three EOG channels are not listed, and so not read.
analyses: [decoding]
eeg:
  line_hz: 50
  channels: [Fz, FC3, FC1, FCz, FC2, FC4, C5, C3, C1, Cz, C2, C4, C6, CP3, CP1, CPz, CP2, CP4, P1, Pz, P2, POz]
  rename:  # 17 channels are all called EEG in the files, and MNE numbers them
    {EEG-0: FC3, EEG-1: FC1, EEG-2: FCz, EEG-3: FC2, EEG-4: FC4, EEG-5: C5, EEG-6: C1, EEG-7: C2, EEG-8: C6,
     EEG-9: CP3, EEG-10: CP1, EEG-11: CPz, EEG-12: CP2, EEG-13: CP4, EEG-14: P1, EEG-15: P2, EEG-16: POz}
  events: {left: ["769"], right: ["770"], feet: ["771"], tongue: ["772"]}
  rejected_events: ["1023"]
  unlabelled_events: ["783"]
  rest_s: [-2, 0]
