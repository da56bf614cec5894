"""Lesson 10, Cubic Hessians: its figures and its checks."""
