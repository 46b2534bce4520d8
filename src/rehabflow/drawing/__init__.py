"""The style of every figure, and the panels that several topics draw."""
