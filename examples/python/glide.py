"""Plays a rising tone from NumPy, and plots what the voice board makes of it as glide.png."""

import numpy as np

import boardtwin

RATE = 16000

frequency = np.geomspace(110, 220, RATE)
with boardtwin.Board("voice-midi") as board:
    board.run("300ms")
    board.play(0.1 * np.sin(2 * np.pi * np.cumsum(frequency) / RATE), RATE, wait=True)
    board.run("200ms")
    midi = board.midi()
    figure = boardtwin.plot(board.traces("MICAMP RESET MIDI_TXD LED0..LED7"), midi, title="From A2 to A3")

figure.savefig("glide.png")
print(*(note.name for note in midi.notes))
