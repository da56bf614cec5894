"""Lesson 19, Forces: its figures and its checks."""
