"""Lesson 17, Your own mechanism: its figures and its checks."""
