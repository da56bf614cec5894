"""Lesson 02, Velocity and acceleration coefficients: its figures and its checks."""
