"""The assembly of the report from the topics' sections."""
