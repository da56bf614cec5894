"""From a download to marks, for `kinlib grade`.

archives      the files in a folder or a zip
submissions   who sent each notebook, and what came with it
statements    a notebook, as statements to run one by one
shell         what is left out of them: installers and shell commands
kernel        a Jupyter kernel that survives them
inside        what runs inside that kernel
marking       from a notebook to its marks
register      whose marks are whose
"""
