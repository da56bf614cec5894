"""Lesson 08, Screws and mobility: its figures and its checks."""
