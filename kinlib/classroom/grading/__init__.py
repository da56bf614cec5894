"""Running one submission, for `kinlib grade`.

statements    a notebook, as statements to run one by one
kernel        a Jupyter kernel that survives them
inside        what runs inside that kernel
marking       from a notebook to its marks
"""
