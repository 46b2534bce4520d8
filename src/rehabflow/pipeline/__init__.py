"""What the workflow needs to plan, cache and run its jobs."""
