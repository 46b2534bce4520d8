analyses: [feedback]
simulate:
  design: feedback
description: >-
  Five simulated people learn a cursor BCI under two schemes. Learning was planted under FES and not under V, along with a
  growing coupling of Cz and P3 during imagery. It says nothing about real electrical stimulation.
eeg:
  events: {right: [right]}
  rest_s: [-2.2, -0.2]
  task_s: [0, 2]
