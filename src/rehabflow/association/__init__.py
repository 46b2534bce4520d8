"""The search for features that go with recovery, and the published equations."""
