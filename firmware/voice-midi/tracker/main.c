// Sing in, MIDI notes out. The interrupt slides a 20 ms window of squared differences over lags of 3 to 40 samples.
// Every 5 ms the main loop takes the first dip in those as the pitch, unless a later one is clearly deeper; the dip's
// depth tells a voice from noise, and the mean gives the velocity. A note changes once the pitch has stayed well away
// from it and has stopped gliding, so vibrato does not disturb it.
#include "firmware/voice-midi/board.h"
#include "firmware/voice-midi/midi.h"
#include "firmware/voice-midi/tracker/notes.h"

enum { LED_COUNT = 8, LEVELS_PER_LED = 3 };

// Waiting for the line can delay the next frame a little, which is harmless just after a change of note.
static void send(uint8_t status, uint8_t note, uint8_t velocity) {
    acia_put(&midi_port, status);
    acia_put(&midi_port, note);
    acia_put(&midi_port, velocity);
}

static uint8_t velocity_of(uint8_t level) { return level < MAX_LEVEL ? 127 - 4 * (MAX_LEVEL - level) : 127; }

static uint8_t bar_of(uint8_t level) {
    uint8_t bar = 0;
    for (int16_t step = MAX_LEVEL - LED_COUNT * LEVELS_PER_LED; step < level; step += LEVELS_PER_LED) bar += bar + 1;
    return bar;
}

// The analysis spans several interrupts, and each moves the window. It gets a copy, made just after one of them.
static const Differences* next_window(void) {
    static Differences copy;
    static uint32_t copied_at;
    do {
        wait_for_interrupt();
    } while (ticks - copied_at < FRAME_MS);
    copied_at = ticks;
#pragma GCC unroll 64
    for (int i = 0; i < LAG_COUNT; ++i) copy.at[i] = differences.at[i];
    return &copy;
}

int main(void) {
    static NoteFollower follower;
    uint8_t sounding = NO_NOTE;
    show_leds(0);
    acia_open(&midi_port);
    for (;;) {
        const Frame frame = analyse(next_window());
        const uint8_t note = follow(&follower, frame);
        if (note != sounding) {
            if (sounding != NO_NOTE) send(MIDI_NOTE_OFF, sounding, MIDI_DEFAULT_VELOCITY);
            if (note != NO_NOTE) send(MIDI_NOTE_ON, note, velocity_of(frame.level));
            sounding = note;
        }
        show_leds(bar_of(frame.level));
    }
}
