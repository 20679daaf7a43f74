"""Tests of the voice tracker. `pytest examples/python` also runs silence.yaml."""

import pytest

from boardtwin import Board

pytestmark = pytest.mark.board("voice-midi", firmware="tracker")


@pytest.mark.parametrize("hertz, note", [(110, "A2"), (220, "A3")])
def test_a_tone_gives_its_note(board: Board, hertz: float, note: str) -> None:
    board.run("300ms")
    board.tone(hertz)
    board.expect("synth", note_on=note, within="150ms")


def test_a_cut_midi_wire_sends_nothing(board: Board) -> None:
    board.fault(stuck="MIDI_TXD", level="high")
    board.tone("A3")
    board.run("450ms")
    assert board.midi() == []
