"""Lesson 13, Four loops on the sphere: its figures and its checks."""
