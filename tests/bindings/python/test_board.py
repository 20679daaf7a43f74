"""Driving a board from Python. The expected values come from the command, the paper, or the input itself."""

import json
import pickle
import wave
from datetime import timedelta

import numpy as np
import pytest
from command import ROOT, VOICE_MIDI_RESET_S

import boardtwin
from boardtwin import Board, InputError

RATE = 16000
SINE = np.sin(2 * np.pi * 220 * np.arange(RATE // 5) / RATE)
pytestmark = pytest.mark.board("voice-midi")


def test_a_script_gives_the_bytes_and_times_of_its_scenario(board, write, command):
    board.run(0.3)
    board.tone(220, for_=timedelta(milliseconds=150))
    board.expect("synth", note_on="A3", within=np.float32(0.125))
    board.fault(open="latch.D3", for_=0.01)
    board.tone("E3", level="-15dB")
    board.run("200ms")
    file = write("same.yaml", """
        board: voice-midi
        steps:
          - wait: 300ms
          - tone: {frequency: 220Hz, for: 150ms}
          - expect: {from: synth, note_on: A3, within: 125ms}
          - fault: {open: latch.D3, for: 10ms}
          - tone: {note: E3, level: -15dB}
          - wait: 200ms
        """)
    expected = command(file)["streams"]
    assert json.loads(board.result().json)["runs"][0]["streams"] == expected
    assert json.loads(boardtwin.run_scenario(file).json)["runs"][0]["streams"] == expected
    assert board.received("synth").data.hex() == expected["synth"]["hex"]
    assert board.received("synth", 1).times == pytest.approx(expected["synth"]["times_s"][1:])

    midi = board.midi()
    assert [(note.name, note.number, note.end) for note in midi.notes] == [("A3", 57, midi[1].time), ("E3", 52, None)]
    assert midi.array()["type"].tolist() == ["note_on", "note_off", "note_on"]
    assert midi.array()["time"][2] == midi.notes[1].start
    assert pickle.loads(pickle.dumps(board.result())) == board.result()


def heard(samples, rate=RATE):
    with Board("voice-midi", "none") as board:
        board.play(samples, rate, into="MICAMP")
        board.run(0.02)
        return board.trace("MICAMP")


@pytest.mark.parametrize("samples", [
    SINE / 2, (SINE / 2).astype("f4"), (SINE / 2).astype("f2"), (SINE / 2).astype(">f8"), list(SINE / 2),
    (SINE * 2**14).astype("i2"), (SINE * 2**14).astype(">i2"), (SINE * 2**30).astype("i4"),
    np.round(SINE * 64 + 128).astype("u1"), np.round(SINE * 64).astype("i1"), (SINE * 2**14 + 2**15).astype("u2"),
    np.repeat(SINE / 2, 3)[::3], (SINE / 2)[::-1].copy()[::-1], (SINE / 2)[:, None], (SINE / 2)[None, :],
    np.column_stack([SINE, 0 * SINE]), np.vstack([SINE, 0 * SINE]), np.vstack([0 * SINE, SINE]).T,
    np.column_stack([SINE * 3 * 2**13, SINE * 2**13]).astype("i2")])
def test_any_usual_array_plays_the_same_wave(samples):
    trace = heard(samples)
    settled = trace.times > 0.005
    assert trace.analog and settled.sum() > 700
    playing = trace.times[settled] - 40e-6  # The analog grid is two samples ahead when a signal starts.
    assert abs(trace.values[settled] - 0.5 * np.sin(2 * np.pi * 220 * playing)).max() < 0.01


def test_an_array_plays_as_its_wav_file_does(tmp_path):
    stereo = (np.column_stack([SINE, SINE ** 2]) * 9000).astype("<i2")
    with wave.open("stereo.wav", "wb") as file:
        file.setparams((2, 2, RATE, 0, "NONE", ""))
        file.writeframes(stereo.tobytes())
    assert heard(stereo).values == pytest.approx(heard(tmp_path / "stereo.wav", None).values, abs=1e-6)


@pytest.mark.parametrize("samples, rate, words", [
    (SINE.astype("i8"), RATE, "no full scale"), (SINE * 1j, RATE, "no full scale"), ([], RATE, "no audio"),
    (np.zeros((20, 20)), RATE, "no audio"), (np.zeros((9, 2, 2)), RATE, "no audio"), (SINE * 32767, RATE, "32768"),
    ([0.0, np.nan], RATE, "nan"), (SINE, 0, "rate"), (SINE, 44.1, "rate")])
def test_an_array_that_would_be_misread_is_refused(board, samples, rate, words):
    with pytest.raises(InputError, match=words):
        board.play(samples, rate)


def test_nets_are_read_driven_and_traced(board):
    assert board.level("RESET") == "low"
    assert not board.run_until(net="RESET", is_="high", within=0.1)
    assert board.now == pytest.approx(0.1) and board.result().passed
    assert board.run_until(lambda: board.level("RESET") == "high", every=0.01)
    assert board.now == pytest.approx(0.26)
    reset = board.trace("RESET")
    assert reset.values.tolist() == [0, 1] and reset.times[1] == pytest.approx(VOICE_MIDI_RESET_S, abs=1e-5)

    assert board.value("PRESET0..PRESET7") == 49
    board.force("PRESET0..PRESET7", np.uint8(0xA5))
    assert board.value(["PRESET0", "PRESET1", "PRESET2"]) == 5
    board.force("PRESET0..PRESET7", None)
    board.set({"dip.closed": 24})
    assert board.value("PRESET0..PRESET7") == 24
    board.set_voltage("MICAMP", 1.25)
    board.expect(voltage="MICAMP", equals=1.25, tolerance=0.001)
    assert board.voltage("MICAMP") == pytest.approx(1.25)
    assert "MICAMP" in board.nets and board.parts["cpu"] == "MC68000"


@pytest.mark.parametrize("name, at, stored", [("sbc68000", 0x7000, b"\xff\xfe"), ("msp430g2553", 0x300, b"\xfe\xff")])
def test_numbers_are_in_the_cpus_byte_order(open_board, name, at, stored):
    board = open_board(name)
    board.write_int(at, -2, size=2)
    assert board.read(at, 2) == stored
    assert (board.read_int(at, 2), board.read_int(at, 2, signed=True)) == (0xFFFE, -2)
    board.write(at, np.array([1, 2]))
    assert board.read(f"${at:X}", 2) == b"\1\2"
    with pytest.raises(InputError, match="256 does not fit"):
        board.write_int(at, 256)
    with pytest.raises(TypeError):
        board.write(at, 5)


@pytest.mark.board("sbc68000")
def test_symbols_registers_and_the_terminal(board):
    assert board.run_until(reaches="main")
    assert board.registers["PC"] == board.symbols["main"]
    assert board.read("main+2", 4) == board.read(board.symbols["main"] + 2, 4)
    board.expect("terminal", text="> ")
    board.send("a: \"#1\" é😀")
    board.send(b"\x01\xff")
    board.expect("terminal", text="a: \"#1\" é😀")
    board.expect("terminal", bytes=b"\x01\xff")
    board.send([65, 16, 66])
    board.expect("terminal", text=b"A")
    board.expect("terminal", bytes=[16, 66])
    assert board.received().text.startswith("Hello from sbc68000")
    board.power_cycle(0.01)
    board.expect("terminal", text="Hello")
    board.reset()
    board.expect("terminal", text="Hello")


@pytest.mark.board("keyboard")
def test_a_speaker_is_heard_and_measured(board):
    board.run(0.1)
    board.hold("A4")
    board.expect(pitch="speaker", equals=440)
    assert board.measure(pitch="speaker").mean == pytest.approx(440, abs=1)
    assert board.measure(level="speaker").unit == "dB"
    board.run(0.2)
    audio = board.audio(start=board.now - 0.2)
    spectrum = abs(np.fft.rfft(audio.samples - audio.samples.mean()))
    assert spectrum.argmax() * audio.rate / len(audio) == pytest.approx(440, abs=3)
    assert audio.times[-1] == pytest.approx(board.now, abs=1e-4)
    board.release("A4")
    board.press("C4", 0.15)
    board.expect(pitch="speaker", equals="C4")
    with Board("voice-midi", "none") as listener:
        listener.play(audio, wait=True)
        assert listener.now == pytest.approx(0.2, abs=1e-4)


def test_a_lockup_has_the_commands_finding(command, open_board):
    scenario = ROOT / "scenarios/faulty-programs/sign-extended-pointer.yaml"
    expected = command(scenario)["findings"][-1]
    board = open_board(firmware="faulty-programs/sign_extended_pointer")
    with pytest.raises(boardtwin.Lockup) as raised:
        board.run(5)
    finding = board.findings()[-1]
    assert (finding.kind, finding.severity, finding.pc) == ("no-acknowledge", "fatal", expected["pc"])
    assert [cause.message for cause in finding.causes] == [cause["message"] for cause in expected["causes"]]
    assert finding.causes[0].message in str(raised.value)
    assert board.result().status == "lockup" and not board.result()


def test_a_failed_expectation_leaves_the_board_going(board):
    with pytest.raises(AssertionError, match="note_on A3"):
        board.expect("synth", note_on="A3", within=0.3)
    board.never("synth", note_on="any")
    board.tone(220)
    with pytest.raises(boardtwin.Failed):
        board.run(1)
    assert 0.3 < board.now < 0.5


def test_a_refusal_has_its_file_line_and_hint(write, board):
    file = write("bad board.yaml", "description: x\nparts:\n  cpu: {type: MC6800O}\n")
    with pytest.raises(InputError) as raised:
        Board(file)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line) == (str(file), 3) and "MC68000" in error.hint
    assert str(error).startswith(f"{file}:3: {error.message}\n  hint: ")

    for call in (lambda: board.run(-1), lambda: board.run(float("nan")), lambda: board.run("5"),
                 lambda: board.level("NOPE"), lambda: board.read(-1, 1), lambda: board.read("nope", 1),
                 lambda: board.expect("synth", note="A3", withn=1), lambda: board.play("none.wav"),
                 lambda: board.trace("AS RW"), lambda: board.force("LED0", 2), lambda: Board("voice-midi", ""),
                 lambda: Board("voice-midi", seed=-1), lambda: Board("voice-midi", "\udcff.hex")):
        with pytest.raises(InputError):
            call()
    assert board.now == 0


def test_options_reach_the_board(open_board):
    board = open_board(firmware="none", fill=0x5A, set={"dip.closed": 7}, faults={"stuck": "LED1", "level": "high"})
    board.run(0.001)
    assert (board.read(0x1000, 2), board.value("PRESET0..PRESET7"), board.value("LED0..LED2")) == (b"ZZ", 7, 2)
    first, again, other = (open_board(firmware="none", seed=seed).read(0, 16) for seed in (2, 2, 3))
    assert first == again != other
    assert "voice-midi" in boardtwin.boards()
    assert boardtwin.find_scenarios(ROOT / "scenarios/rv32") == [ROOT / "scenarios/rv32/hello.yaml"]


def test_a_bench_is_attached_recorded_and_replayed(write):
    bench = write("bench.yaml", "adapter: virtual\nparts: [latch]\nvirtual: {faults: [{stuck: LED7, level: high}]}")
    for how in ({"bench": bench, "record": "run.rec"}, {"replay": "run.rec"}):
        with Board("voice-midi", "led_test", set={"reset_rc.capacitance": "20uF"}, **how) as board:
            board.run(0.01)
            assert board.value("LED0..LED7") == 0x80


def test_a_plot_has_a_row_for_each_thing(board):
    import matplotlib
    matplotlib.use("agg")
    board.tone(220)
    board.run(0.4)
    figure = boardtwin.plot(board.traces("MICAMP RESET"), board.midi(), {"$ent": board.received("synth")})
    figure.canvas.draw()
    analog, reset, notes, sent = figure.axes
    assert [axes.get_ylabel() for axes in figure.axes] == ["MICAMP", "RESET", "notes", "$ent"]
    assert reset.lines[0].get_xydata()[-1].tolist() == [0.4, 1]
    assert "A3" in [label.get_text() for label in notes.get_yticklabels()]
    assert notes.patches[0].get_x() + notes.patches[0].get_width() == pytest.approx(0.4)
    assert sent.lines[0].get_ydata()[1] == 57
