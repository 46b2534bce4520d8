"""Subthalamic field potentials in dyskinesia (Granda, 2024)."""
