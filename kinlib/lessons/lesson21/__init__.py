"""Lesson 21, Synthesis: its figures and its checks."""
