"""Tells a scenario from any other YAML file, without loading the simulator."""

import re
from pathlib import Path

MOST_BYTES = 1 << 20
# A name for `board`, and a list for `steps`.
BOARD = r"""board["']?[ \t]*:\s*[^\s\[{-](?!.*:\s)"""
STEPS = r"""steps["']?[ \t]*:\s*(&\S+\s+)?[\[-]"""


def is_scenario(file: Path) -> bool:
    """It has `board` and `steps` at the top level. The rest may be wrong, so that a slip fails its test."""
    try:
        with file.open("rb") as opened:
            content = opened.read(MOST_BYTES)
    except OSError:
        return False
    # Only ASCII matters here, so dropping byte-order marks and zeros reads UTF-16 too.
    text = content.lstrip(b"\xef\xbb\xbf\xff\xfe\0").replace(b"\0", b"").decode("latin-1").lower()
    if "board" not in text or "steps" not in text:
        return False
    lines = [re.sub(r"(^|\s)#.*", "", line).rstrip() for line in re.split("\r\n?|\n", text)]
    text = "\n".join(line for line in lines if line and not line.startswith(("---", "%")))
    if text.lstrip().startswith("{"):
        text = _as_block(text)
    margin = text[:len(text) - len(text.lstrip(" "))]
    return all(re.search(f"""^{margin}["']?{key}""", text, re.MULTILINE) for key in (BOARD, STEPS))


def _as_block(flow: str) -> str:
    """Gives each entry of the outermost braces a line."""
    depth = 0
    pieces = []
    for token in re.findall(r'''"(?:\\.|[^"\\\n])*"|'[^'\n]*'|\S''', flow):
        depth += (token in "[{") - (token in "]}")
        pieces.append("\n" if depth == 1 and token in ",{" else token)
    return "".join(pieces)
