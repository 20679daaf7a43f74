"""`python -m boardtwin`, and the command that pip installs. Both become the real one."""

import os
import signal
import sys
from importlib.util import find_spec
from pathlib import Path

# From this package: in a wheel, in the build tree, and under an installation prefix.
_PLACES = ("bin/boardtwin", "../../boardtwin", "../../../../bin/boardtwin")


def main() -> None:
    package = Path(__file__).resolve().parent
    if find_spec("distributed"):
        os.environ.setdefault("BOARDTWIN_PYTHON", sys.executable)
    # Python ignores it, and the command would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    for place in _PLACES:
        if (package / place).is_file():
            os.execv(package / place, ["boardtwin", *sys.argv[1:]])
    print(f"boardtwin: the command is missing from {package}\n  hint: install boardtwin again", file=sys.stderr)
    sys.exit(3)


if __name__ == "__main__":
    main()
