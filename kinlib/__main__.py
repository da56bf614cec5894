"""`python -m kinlib` is the `kinlib` command."""

from kinlib.classroom.command import main

raise SystemExit(main())
