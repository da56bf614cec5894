import re

import pytest

pytest.register_assert_rewrite("tests.helpers", "tests.figures.driving")


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    """Notebooks, browser tests and the docstrings' examples that draw are slow as a whole."""
    for item in items:
        draws = re.match(r"test_the_example_runs\w+\[kinlib\.(lessons|figures)", item.name)
        if draws or item.path.suffix == ".ipynb" or item.path.parent.name == "browser":
            item.add_marker(pytest.mark.slow)
