#include "formats/output_group.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <memory>
#include <utility>

#include "formats/error.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

thread_local OutputGroup* innermost_group = nullptr;

}  // namespace

OutputGroup::OutputGroup() : outer_(std::exchange(innermost_group, this)) {}

OutputGroup::~OutputGroup() {
    for (const File& file : waiting_) ::unlink(file.temporary.c_str());
    innermost_group = outer_;
}

void OutputGroup::check() const {
    if (failure_) throw OutputError(*failure_);
}

void OutputGroup::commit() {
    check();
    for (const File& file : waiting_) hand_to(outer_, file);
    waiting_.clear();
}

void OutputGroup::commit_beyond(const std::filesystem::path& folder) {
    check();
    std::error_code unknown;
    const std::string inside = std::filesystem::canonical(folder, unknown) / "";
    for (const File& file : waiting_) {
        const std::string place = std::filesystem::canonical(file.temporary, unknown);
        hand_to(place.starts_with(inside) ? outer_ : nullptr, file);
    }
    waiting_.clear();
}

void OutputGroup::apart(const std::function<void()>& write) {
    OutputGroup* const group = std::exchange(innermost_group, nullptr);
    const std::shared_ptr<void> restore(nullptr, [group](void*) { innermost_group = group; });
    write();
}

void OutputGroup::put_in_place(const File& file) { hand_to(innermost_group, file); }

void OutputGroup::hand_to(OutputGroup* group, const File& file) {
    if (group != nullptr) return group->waiting_.push_back(file);
    std::error_code error;
    std::filesystem::rename(file.temporary, file.target, error);
    if (error) fail(fmt::format("cannot write {}: {}", printable(file.name.native()), error.message()));
}

std::filesystem::path OutputGroup::place_of(const std::filesystem::path& name) {
    for (const OutputGroup* group = innermost_group; group != nullptr; group = group->outer_) {
        for (auto file = group->waiting_.rbegin(); file != group->waiting_.rend(); ++file) {
            if (file->name == name) return file->temporary;
        }
    }
    return name;
}

void OutputGroup::fail(const std::string& message) {
    for (OutputGroup* group = innermost_group; group != nullptr; group = group->outer_) {
        if (!group->failure_) group->failure_ = message;
    }
    throw OutputError(message);
}

}  // namespace boardtwin
