"""Lesson 16, Every assembly: its figures and its checks."""
