"""Lesson 01, Vector loops: its figures and its checks."""
