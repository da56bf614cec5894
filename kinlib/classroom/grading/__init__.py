"""Running one submission, for `kinlib grade`.

statements    a notebook, as statements to run one by one
shell         what is left out of them: installers and shell commands
kernel        a Jupyter kernel that survives them
inside        what runs inside that kernel
marking       from a notebook to its marks
"""
