"""Lesson 00, Start here: its figures and its checks."""
