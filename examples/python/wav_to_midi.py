"""Sings a recording into the voice board. Usage: wav_to_midi.py RECORDING FOLDER. It needs nothing but boardtwin."""

import sys

import boardtwin


def main(recording: str, folder: str) -> None:
    with boardtwin.Board("voice-midi") as board:
        board.run("300ms")  # It is in reset for the first 250 ms.
        board.play(recording, wait=True)
        board.run("200ms")
        for note in board.midi().notes:
            print(f"{note.start:6.2f} s  {note.name}")
        print(*board.write_files(folder), sep="\n")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
