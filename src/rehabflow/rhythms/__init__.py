"""ERD/ERS and coherence of the sensorimotor rhythms (Cariño Escobar, 2020)."""
