"""A package, so that worker processes import a test's functions as `tests.folder.file`."""
