"""What pytest loads in every project on the machine. One too old for the plugin must still start."""

import pytest

if hasattr(pytest, "StashKey"):  # Since pytest 7.
    pytest_plugins = ["boardtwin.pytest_plugin"]
else:
    def pytest_report_header() -> str:
        return "boardtwin: its fixtures and scenario tests are off, as they need pytest 7 or later"
