"""The blocks and phrases that sections of the report are made of."""
