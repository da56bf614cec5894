"""Lesson 09, Square Jacobians: its figures and its checks."""
