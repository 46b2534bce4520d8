"""What the topics' simulators share. No analysis imports it."""
