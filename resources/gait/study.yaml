analyses: [gait]
simulate:
  design: gait
description: >-
  Three simulated people imagine walking. Each has a planted beta rhythm under Cz that weakens during imagery.
eeg:
  events: {walk: [walk]}
  rest_s: [-6, 0]
  task_s: [0, 7]
