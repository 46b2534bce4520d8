"""EEG runs as trials: channels, filters, references and spectra."""
