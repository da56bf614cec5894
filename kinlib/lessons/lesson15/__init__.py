"""Lesson 15, Automatic loop equations: its figures and its checks."""
