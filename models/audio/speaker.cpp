#include "models/audio/speaker.hpp"

#include "models/catalogue.hpp"

namespace boardtwin {

void add_speaker(PartRegistry& registry) {
    registry.add(
        {.name = "speaker",
         .summary = "records the voltage on an analog or logic net as sound",
         .not_modelled = "the cone's response; its load on the net; sound above 25 kHz",
         .pins = {{"IN", PinKind::analog_in}},
         .parameters =
             {quantity_parameter("full_scale", "6.5V", Unit::volt, 0.001, 100,
                                 "the peak for 0 dB, where NAME.wav clips")
                  .fixed(),
              quantity_parameter("threshold", "-60dB", Unit::ratio, 1e-5, 1, "a peak below this is silence").fixed()},
         .off_board = true,
         .make = maker<Speaker>()});
}

}  // namespace boardtwin
