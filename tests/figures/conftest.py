from tests.figures.driving import callbacks_raise  # noqa: F401
