"""Lesson 20, Curvature: its figures and its checks."""
