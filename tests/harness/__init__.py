"""The real parts that tests and benchmarks put around the gateway, all on loopback or a pty.

Each class is a context manager that leaves nothing running. tests/conftest.py offers them to pytest.
"""
