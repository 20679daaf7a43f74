"""NumPy and Matplotlib, which only arrays and plots need."""

from importlib import import_module
from typing import Any


def need(module: str, purpose: str) -> Any:
    package = module.partition(".")[0]
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        raise ModuleNotFoundError(f"boardtwin needs {package} for {purpose}: pip install {package}, or on Debian "
                                  f"apt install python3-{package}", name=package) from None
