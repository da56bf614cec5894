"""Lesson 04, Acceleration-coefficient Jacobians: its figures and its checks."""
