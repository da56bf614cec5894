"""Lesson 14, Chains, inversions, linkages: its figures and its checks."""
