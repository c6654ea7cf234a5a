"""Trajectories as binary SBET, text or XML, streamed so that a file may be of any length."""

from .model import NotATrajectoryError, Trajectory
from .reading import find_trajectory_files, read_trajectory

__all__ = ["NotATrajectoryError", "Trajectory", "find_trajectory_files", "read_trajectory"]
