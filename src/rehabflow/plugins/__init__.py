"""A laboratory's own functions of task EEG."""
