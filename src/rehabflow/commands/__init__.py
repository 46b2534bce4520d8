"""What each `rehabflow` command does."""
