"""Lesson 03, Velocity-coefficient vectors: its figures and its checks."""
