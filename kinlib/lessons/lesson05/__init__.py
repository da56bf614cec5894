"""Lesson 05, The Hessian eigenvalue test: its figures and its checks."""
