"""Lesson 23, Homotopy continuation: its figures and its checks."""
