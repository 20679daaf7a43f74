#include "models/catalogue.hpp"

#include "models/changeable_catalogue.hpp"

namespace boardtwin {

// Each model's source file defines its own.
void add_mc68000(PartRegistry& registry);
void add_unicorn_cpus(PartRegistry& registry);
void add_mcs51(PartRegistry& registry);
void add_pic18(PartRegistry& registry);
void add_msp430(PartRegistry& registry);

void add_gates(PartRegistry& registry);
void add_decoders(PartRegistry& registry);
void add_flip_flops(PartRegistry& registry);
void add_transparent_latches(PartRegistry& registry);
void add_octal_buffer(PartRegistry& registry);
void add_ripple_counter(PartRegistry& registry);
void add_down_counter(PartRegistry& registry);
void add_clock_sources(PartRegistry& registry);
void add_memories(PartRegistry& registry);
void add_bus_helpers(PartRegistry& registry);
void add_bus_ram(PartRegistry& registry);
void add_bus_bridge(PartRegistry& registry);
void add_frame_buffer(PartRegistry& registry);
void add_audio_capture(PartRegistry& registry);
void add_ak4565(PartRegistry& registry);
void add_mc6850(PartRegistry& registry);
void add_max232(PartRegistry& registry);
void add_passives(PartRegistry& registry);

void add_adc0809(PartRegistry& registry);
void add_amplifiers(PartRegistry& registry);
void add_filters(PartRegistry& registry);
void add_rc_reset(PartRegistry& registry);
void add_current_loop(PartRegistry& registry);

void add_dacs(PartRegistry& registry);
void add_gain_stages(PartRegistry& registry);
void add_rc_filters(PartRegistry& registry);
void add_speaker(PartRegistry& registry);
void add_keys(PartRegistry& registry);

void add_microphone(PartRegistry& registry);
void add_terminal(PartRegistry& registry);
void add_midi_sink(PartRegistry& registry);
void add_leds(PartRegistry& registry);

void add_midi_source(PartRegistry& registry);
void add_sample_pc(PartRegistry& registry);
void add_sound_module_fpga(PartRegistry& registry);

PartRegistry& changeable_catalogue() {
    // Never destroyed, since a board that points into it may be a global of the library's user.
    static PartRegistry& registry = *new PartRegistry([] {
        PartRegistry all;
        add_mc68000(all);
        add_unicorn_cpus(all);
        add_mcs51(all);
        add_pic18(all);
        add_msp430(all);
        add_memories(all);
        add_bus_helpers(all);
        add_bus_ram(all);
        add_bus_bridge(all);
        add_frame_buffer(all);
        add_audio_capture(all);
        add_ak4565(all);
        add_mc6850(all);
        add_max232(all);
        add_clock_sources(all);
        add_gates(all);
        add_decoders(all);
        add_flip_flops(all);
        add_transparent_latches(all);
        add_octal_buffer(all);
        add_ripple_counter(all);
        add_down_counter(all);
        add_passives(all);
        add_keys(all);
        add_rc_reset(all);
        add_adc0809(all);
        add_amplifiers(all);
        add_filters(all);
        add_dacs(all);
        add_gain_stages(all);
        add_rc_filters(all);
        add_speaker(all);
        add_current_loop(all);
        add_microphone(all);
        add_terminal(all);
        add_midi_sink(all);
        add_midi_source(all);
        add_sample_pc(all);
        add_sound_module_fpga(all);
        add_leds(all);
        return all;
    }());
    return registry;
}

const PartRegistry& catalogue() { return changeable_catalogue(); }

void add_74_series(PartRegistry& registry, const PartType& type) {
    for (const Family family : {Family::ls, Family::hc}) {
        PartType member = type;
        member.name = (family == Family::ls ? "74LS" : "74HC") + type.name;
        member.not_modelled = "propagation delay" + (type.not_modelled.empty() ? "" : "; " + type.not_modelled);
        for (PinSpec& pin : member.pins) pin.family = family;
        registry.add(std::move(member));
    }
}

}  // namespace boardtwin
