"""Lesson 18, Tolerances: its figures and its checks."""
