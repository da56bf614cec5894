"""Whether this kernel can run the course."""

from __future__ import annotations

from importlib.util import find_spec

import numpy as np

from kinlib import catalog
from kinlib.errors import KinlibError, listing
from kinlib.planar.motion import move

NEEDED = ("sympy", "networkx", "matplotlib", "ipywidgets", "anywidget")


def check_installation() -> None:
    """Look for the libraries that the lessons use, and solve one linkage with a known answer.

    Raises
    ------
    KinlibError
        If a library is missing, or the answer is wrong. It says what to install.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.exercises.check_installation()
    The libraries are here, and a test linkage came out right. You are ready.
    """
    if missing := [name for name in NEEDED if find_spec(name) is None]:
        raise KinlibError(
            f"This kernel lacks {listing(missing)}. Run the README's install line again, and "
            "start JupyterLab with `kinlib lab` so that it uses the same Python."
        )
    # With the crank upright, crank, guide and rod make a 3-4-5 triangle.
    piston = move(catalog.slider_crank(3, 5), [np.pi / 2]).point("B").value[0]
    if not abs(piston - 4) < 1e-9:
        raise KinlibError(f"A test linkage gave {piston}, not 4. Reinstall numpy and kinlib.")
    print("The libraries are here, and a test linkage came out right. You are ready.")
