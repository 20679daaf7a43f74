"""What the package raises."""


class Error(Exception):
    """The base of the others. By itself: an adapter has failed, a file cannot be written, or the board is closed."""

    __module__ = "boardtwin"


class InputError(Error, ValueError):
    """A file or an argument is refused. `file` is empty and `line` is 0 where they do not apply."""

    __module__ = "boardtwin"

    def __init__(self, message: str, hint: str = "", file: str = "", line: int = 0) -> None:
        super().__init__(message, hint, file, line)
        self.message, self.hint, self.file, self.line = message, hint, file, line

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}: " if self.line else f"{self.file}: " if self.file else ""
        return place + self.message + (f"\n  hint: {self.hint}" if self.hint else "")


class Failed(Error, AssertionError):
    """An expectation was not met. The text says what happened instead, and the board can go on."""

    __module__ = "boardtwin"


class Lockup(Failed):
    """The board has locked up. The text has the finding and its causes, and the board can still be read."""

    __module__ = "boardtwin"
