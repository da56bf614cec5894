"""Lesson 22, Parallel robots: its figures and its checks."""
