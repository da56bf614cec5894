import pytest

pytest.register_assert_rewrite("tests.helpers", "tests.figures.driving")


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    """Notebooks and browser tests are slow as a whole."""
    for item in items:
        if item.path.suffix == ".ipynb" or item.path.parent.name == "browser":
            item.add_marker(pytest.mark.slow)
