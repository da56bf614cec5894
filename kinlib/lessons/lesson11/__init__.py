"""Lesson 11, Resultants: its figures and its checks."""
