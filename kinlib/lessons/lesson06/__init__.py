"""Lesson 06, Five-bar singularities: its figures and its checks."""
