// boardtwin --plugin build/libfader.so run fader/fade.yaml
#include "fader.hpp"

BOARDTWIN_PLUGIN(types) { types.push_back(fader_type()); }
