"""Many boards, threads, Ctrl-C, garbage and exit."""

import gc
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from command import ROOT

import boardtwin
from boardtwin import Board


def sing(board, hertz=220):
    board.tone(hertz)
    board.run(0.35)
    return board.midi()


def test_200_boards_keep_memory_flat(python, write):
    """In an interpreter of its own, where no freed memory can hide a leak. Half are closed, and half dropped."""
    output = python(write("many.py", """
        import os, boardtwin

        names = [name for name in boardtwin.boards() if name not in ("rv32", "cortex-m", "pitch-display")]
        names += ["rv32", "cortex-m"] * (os.environ.get("BOARDTWIN_UNICORN") != "0")
        for count in (2 * len(names), 200):
            for number in range(count):
                name = names[number % len(names)]
                board = boardtwin.Board(name, seed=number)
                board.run(0.27 if name == "voice-midi" else 0.01)
                assert board.result().passed
                if number // len(names) % 2:
                    board.close()
                del board
            with open("/proc/self/statm") as pages:
                print(int(pages.read().split()[1]) * os.sysconf("SC_PAGESIZE"), len(os.listdir("/proc/self/fd")))
        """))
    memory, files, memory_after, files_after = map(int, output.split())
    print(f"200 boards took memory from {memory / 2**20:.1f} to {memory_after / 2**20:.1f} MiB")
    assert memory_after - memory < 4 << 20 and files_after == files


def test_boards_side_by_side_and_in_threads_give_what_one_alone_does():
    pitches = (110, 147, 220, 294)
    alone = [sing(Board("voice-midi"), hertz) for hertz in pitches]
    assert [midi.notes[0].name for midi in alone] == ["A2", "D3", "A3", "D4"]

    boards = [Board("voice-midi") for _ in pitches]
    for board, hertz in zip(boards, pitches):
        board.tone(hertz)
    for board in boards * 35:
        board.run(0.01)
    assert [board.midi() for board in boards] == alone
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda hertz: sing(Board("voice-midi"), hertz), pitches)) == alone


def test_other_threads_run_meanwhile_and_may_close_the_board():
    board = Board("voice-midi")
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(board.run, 1.5)
        while not running.done():
            assert sing(Board("voice-midi")).notes[0].name == "A3"
        running.result()
        running = pool.submit(lambda: [board.run(0.1) for _ in iter(int, 1)])
        board.close()
        with pytest.raises(boardtwin.Error, match="closed"):
            running.result()


@pytest.mark.parametrize("wait", [
    lambda board: board.run("100h"), lambda board: board.expect("synth", note_on="C8", within="100h"),
    lambda board: board.run_until(lambda: False, within="100h", every="1h")])
def test_ctrl_c_leaves_the_board_usable(wait):
    board = Board("voice-midi")
    board.run(0.3)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        wait(board)
    assert sing(board).notes[0].name == "A3"
    assert board.result().passed and len(board.trace("MIDI_TXD")) > 5


def test_ctrl_c_ends_a_scenario(write):
    file = write("long.yaml", "board: voice-midi\nsteps: [wait: 100h]\n")
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        boardtwin.run_scenario(file)


def test_a_closed_board_refuses_and_its_results_live_on():
    with Board("voice-midi") as board:
        midi, trace = sing(board), board.trace("RESET")
    board.close()
    for use in (lambda: board.now, lambda: board.run(1), board.midi, board.findings, lambda: board.read(0, 1)):
        with pytest.raises(boardtwin.Error, match="closed"):
            use()
    assert board.closed
    board = use = None
    gc.collect()
    assert midi.notes[0].name == "A3" and trace.values.tolist() == [0, 1]


def test_exit_closes_open_boards_and_stops_those_in_daemon_threads(python, write):
    output = python(write("leave.py", """
        import sys, threading, boardtwin

        def forever(work):
            while True:
                work()

        kept = boardtwin.Board("voice-midi", set={"ram_even.save": "saved.bin"})
        kept.cycle = kept
        busy, polled = boardtwin.Board("voice-midi"), boardtwin.Board("voice-midi")
        for work in (lambda: busy.run("100h"), lambda: polled.now, lambda: boardtwin.Board("sbc8052").run(0.01)):
            threading.Thread(target=forever, args=(work,), daemon=True).start()
        kept.run(0.3)
        sys.exit(7)
        """), status=7)
    assert output == "" and Path("saved.bin").stat().st_size == 8192


def test_a_wav_becomes_midi_without_numpy(python, write):
    python(ROOT / "scripts/make_melody.py", "melody.wav")
    # -S leaves out every installed package.
    output = python("-S", ROOT / "examples/python/wav_to_midi.py", "melody.wav", "out")
    assert output.count(" s  ") == 15 and Path("out/synth.mid").read_bytes().startswith(b"MThd")
    output = python("-S", "-c", "import boardtwin; boardtwin.Board('voice-midi').trace('AS').times", status=1)
    assert "boardtwin needs numpy for arrays: pip install numpy" in output
