"""Lesson 07, Sliders, cams and gears: its figures and its checks."""
