"""Lesson 12, Four loops in the plane: its figures and its checks."""
