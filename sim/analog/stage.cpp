#include "sim/analog/stage.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "sim/analog/band_limiter.hpp"
#include "sim/circuit.hpp"

namespace boardtwin {
namespace {

Course logic_course(const Net& net, Time now) {
    for (const Pin* pin : net.pins()) {
        if (net.clock() == nullptr || pin->driven() != Level::clock) continue;
        const FamilySpec& family = spec_of(pin->spec().family);
        return {family.low.volts, family.high.volts, *net.clock()};
    }
    return {net.value(now)};
}

}  // namespace

AnalogStage::AnalogStage(AnalogEngine& engine, Net* input, Net& output)
    : AnalogStage(engine, output.circuit(), input, &output) {}

AnalogStage::AnalogStage(AnalogEngine& engine, Net& input) : AnalogStage(engine, input.circuit(), &input, nullptr) {}

AnalogStage::AnalogStage(AnalogEngine& engine, Circuit& circuit, Net* input, Net* output)
    : engine_(engine), input_(input), output_(output), input_changed_(circuit, [this] { follow_input(); }) {
    engine.stages_.insert(input == nullptr ? engine.stages_.begin() : engine.stages_.end(), this);
    if (output != nullptr) output->set_analog(this);
    if (input != nullptr) input_changed_.watch(*input);
}

AnalogStage::~AnalogStage() = default;

std::int64_t AnalogStage::next_sample() const { return engine_.next_; }

double AnalogStage::value(Time time) {
    if (stepped_) {
        // Finds the oldest course that ended after `time`.
        std::int64_t low = std::max<std::int64_t>(steps_ - history, 0);
        if (steps_ == 0 || past_[(steps_ - 1) % history].until <= time) return course_.at(time);
        for (std::int64_t high = steps_ - 1; low < high;) {
            const std::int64_t middle = (low + high) / 2;
            past_[middle % history].until > time ? high = middle : low = middle + 1;
        }
        return past_[low % history].level;
    }
    const std::int64_t sample = time.ps / analog_step.ps;
    // A converter asks for several past instants in a row, and one long block costs less than many short ones.
    if (engine_.next_ <= sample + 1) engine_.catch_up();
    const double fraction = static_cast<double>(time.ps % analog_step.ps) * (1.0 / analog_step.ps);
    const double before = samples_[sample % history];
    return before + (samples_[(sample + 1) % history] - before) * fraction;
}

Time AnalogStage::next_crossing(Time now, double threshold) {
    if (!stepped_) return AnalogSource::next_crossing(now, threshold);
    return course_.clock ? course_.clock->next_edge_after(now) : Time::never();
}

void AnalogStage::fill(std::int64_t first, std::span<float> samples) {
    if (stepped_) return AnalogSource::fill(first, samples);
    std::copy_n(samples_.begin() + first % history, samples.size(), samples.begin());
}

void AnalogStage::step_to(const Course& course) {
    if (stepped_ && course == course_) return;
    const Time now = engine_.kernel_.now();
    if (past_.empty()) past_.resize(history);
    past_[steps_++ % history] = {now, stepped_ ? course_.at(now) : course.at(now)};
    stepped_ = true;
    course_ = course;
    output_->notify();
}

void AnalogStage::follow_input() {
    const Time now = engine_.kernel_.now();
    if (input_->analog() == nullptr) return follow_steps(logic_course(*input_, now));
    if (const Course* course = input_->analog()->course()) return follow_steps(*course);

    // A generator or a fault may have taken the input over.
    if (!stepped_ && !band_limiter_) return;
    engine_.catch_up();
    band_limiter_.reset();
    if (!std::exchange(stepped_, false)) return;
    samples_.fill(static_cast<float>(course_.at(now)));
    output_->notify();
}

void AnalogStage::follow_steps(const Course& course) {
    const Time now = engine_.kernel_.now();
    if (memoryless()) {
        if (!stepped_ && now > Time{}) engine_.catch_up();
        std::array levels{static_cast<float>(course.low), static_cast<float>(course.high)};
        process(levels);
        return step_to({levels[0], levels[1], course.clock});
    }
    if (!band_limiter_) {
        engine_.catch_up();
        band_limiter_ = std::make_unique<BandLimiter>(engine_.next_, 0);
    }
    if (!band_limiter_->has_room(now)) engine_.catch_up();
    band_limiter_->follow(course, now);
}

void AnalogStage::render(std::int64_t first, std::int64_t count) {
    if (stepped_) return;
    const std::span<float> block = std::span(samples_).subspan(first % history, count);
    if (band_limiter_) {
        band_limiter_->read(first, block);
    } else if (input_ != nullptr && input_->analog() != nullptr && input_->analog()->course() == nullptr) {
        input_->analog()->fill(first, block);
    } else {
        std::fill(block.begin(), block.end(), 0.0F);
    }
    process(block);
}

const Net* AnalogEngine::sort() {
    std::unordered_multimap<const AnalogSource*, AnalogStage*> fed_by;
    std::vector<AnalogStage*> order;
    for (AnalogStage* stage : stages_) {
        const auto* feeder = stage->input_ != nullptr ? dynamic_cast<AnalogStage*>(stage->input_->analog()) : nullptr;
        if (feeder == nullptr) {
            order.push_back(stage);
        } else {
            fed_by.emplace(feeder, stage);
        }
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
        const auto [begin, end] = fed_by.equal_range(order[i]);
        for (auto entry = begin; entry != end; ++entry) order.push_back(entry->second);
        fed_by.erase(order[i]);
    }
    for (const AnalogStage* stage : stages_) {
        if (fed_by.contains(stage)) return stage->output_;
    }
    stages_ = std::move(order);
    return nullptr;
}

void AnalogEngine::compute_through(std::int64_t sample) {
    while (next_ <= sample) {
        const std::int64_t count = std::min(sample + 1 - next_, analog_block - next_ % analog_block);
        for (AnalogStage* stage : stages_) stage->render(next_, count);
        next_ += count;
    }
}

}  // namespace boardtwin
