"""The `kinlib` command."""
