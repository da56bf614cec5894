"""The figures of the lessons, one module for each, and the drawing that they share."""
