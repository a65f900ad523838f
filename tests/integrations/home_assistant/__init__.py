"""The real Home Assistant, from PyPI, for the tests."""
