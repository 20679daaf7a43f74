// An invented chip: a DAC whose level moves towards the byte last written, one step at a time. A read gives the level.
#pragma once

#include <boardtwin/part.hpp>

boardtwin::api::PartType fader_type();
