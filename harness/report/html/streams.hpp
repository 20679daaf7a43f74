// What the instruments received, as the page shows it.
#pragma once

#include "formats/json.hpp"
#include "harness/stream_log.hpp"

namespace boardtwin::html {

/// A note is [start, end, number, velocity, channel]. One that is never released lasts until `end`.
Json notes_json(const StreamLog& log, Time end);
/// The screen at moments spread over the stream, the last being its end. Frames name their rows by index into `lines`,
/// where each is a list of [text, foreground, background, attributes].
Json screens_json(const StreamLog& log);

}  // namespace boardtwin::html
