# BCI Competition IV, data set 2b: three bipolar channels, two classes. Its three EOG channels are not read.
analyses: [decoding]
eeg:
  line_hz: 50
  channels: [C3, Cz, C4]
  reference: none  # bipolar channels share no reference to remove
  events: {left: ["769"], right: ["770"]}
  rejected_events: ["1023"]
  unlabelled_events: ["783"]
decoding:
  reference: none
