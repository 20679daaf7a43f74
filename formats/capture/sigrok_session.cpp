// A sigrok session is a ZIP archive of `version`, `metadata` (an INI file) and the samples, whole or in chunks.
#include <fmt/format.h>
#include <zip.h>

#include <cmath>
#include <map>
#include <numeric>

#include "formats/capture/readers.hpp"
#include "formats/capture/sample_scanner.hpp"
#include "formats/input_source.hpp"
#include "formats/quantity.hpp"
#include "formats/scan.hpp"

namespace boardtwin::formats {
namespace {

/// An idle line packs as well as any ZIP bomb does, so the ratio alone says nothing.
constexpr std::uint64_t most_sample_bytes = std::uint64_t{8} << 30;
/// sigrok writes entries of a few MiB. Only a bomb has a huge one that also packs as tightly as Deflate can.
constexpr std::uint64_t huge_entry = 512 * mebibyte, tightest_packing = 1000;
constexpr std::uint64_t widest_sample = 128;

/// GLib's key files write a leading space as \s, and a backslash twice.
std::string unescaped(std::string_view value) {
    std::string text;
    for (std::size_t i = 0; i < value.size(); ++i) {
        const bool escape = value[i] == '\\' && i + 1 < value.size() && (value[i + 1] == 's' || value[i + 1] == '\\');
        text += escape && value[++i] == 's' ? ' ' : value[i];
    }
    return std::string(trim(text));
}

using DeviceKeys = std::map<std::string, std::string>;

/// The first device that has logic samples.
DeviceKeys logic_device(std::string_view metadata) {
    DeviceKeys keys;
    for (LineReader lines(metadata); lines.next_content();) {
        const std::string_view line = lines.line();
        if (line.starts_with('[')) {
            if (keys.contains("capturefile")) break;
            keys.clear();
        } else if (const std::size_t equals = line.find('='); equals != std::string_view::npos) {
            keys[to_lower(trim(line.substr(0, equals)))] = unescaped(trim(line.substr(equals + 1)));
        }
    }
    return keys;
}

class SigrokSession : public Capture {
public:
    explicit SigrokSession(const std::filesystem::path& path) : Capture({path.string()}) {
        int error = 0;
        archive_.reset(zip_open(readable_path(path).c_str(), ZIP_RDONLY, &error));
        if (!archive_) refuse("the archive is damaged or cut short");
        const std::string version(trim(small_file("version")));
        if (version != "1" && version != "2") {
            throw InputError(where_, fmt::format("sigrok session version {} is not known", excerpt(version)),
                             "versions 1 and 2 are read; export it as VCD");
        }
        DeviceKeys device = logic_device(small_file("metadata"));
        if (!device.contains("capturefile")) return;
        read_rate(device["samplerate"]);
        read_channels(device);
        find_chunks(device["capturefile"], std::filesystem::file_size(readable_path(path)));
        std::vector<std::size_t> all(channels_.size());
        std::iota(all.begin(), all.end(), 0);
        SigrokSession::select(all);
    }

    void select(const std::vector<std::size_t>& wanted) override {
        std::vector<std::size_t> bits;
        for (const auto& [bit, channel] : channel_of_bit_) {
            if (std::find(wanted.begin(), wanted.end(), channel) != wanted.end()) bits.push_back(bit);
        }
        scanner_ = SampleScanner(sample_size_, bits);
    }

    std::optional<CaptureChange> next() override {
        do {
            if (const auto change = scanner_.next()) {
                return CaptureChange{time_of(change->sample), channel_of_bit_[change->bit], change->high ? '1' : '0'};
            }
        } while (read_more());
        return std::nullopt;
    }

    Time reached() const override { return time_of(scanner_.samples()); }

private:
    struct Entry {
        zip_uint64_t index = 0;
        std::uint64_t size = 0;
        std::uint64_t packed_size = 0;
    };

    [[noreturn]] void refuse(const std::string& message) const {
        throw InputError(where_, message, "save the session again from PulseView or sigrok-cli");
    }

    Time time_of(std::uint64_t sample) const { return {std::llround(static_cast<long double>(sample) * period_ps_)}; }

    Entry entry_at(zip_uint64_t index) const {
        zip_stat_t status;
        if (zip_stat_index(archive_.get(), index, 0, &status) != 0) refuse("the archive is damaged");
        if (status.comp_method != ZIP_CM_STORE && status.comp_method != ZIP_CM_DEFLATE) {
            refuse(fmt::format("{} is packed in a way that sigrok does not use", excerpt(status.name)));
        }
        return {index, status.size, status.comp_size};
    }

    void open(const Entry& entry) {
        file_.reset(zip_fopen_index(archive_.get(), entry.index, 0));
        if (!file_) refuse(fmt::format("the archive cannot be read: {}", zip_strerror(archive_.get())));
        left_ = entry.size;
    }

    /// Empty at the end of the open entry.
    std::string_view read() {
        const zip_int64_t got = zip_fread(file_.get(), block_.data(), block_.size());
        if (got < 0) refuse(fmt::format("the archive is damaged: {}", zip_file_strerror(file_.get())));
        const auto count = static_cast<std::size_t>(got);
        if (count > left_ || (count == 0 && left_ > 0)) refuse("the archive is damaged: an entry has the wrong size");
        left_ -= count;
        return {block_.data(), count};
    }

    std::string small_file(const char* name) {
        const zip_int64_t index = zip_name_locate(archive_.get(), name, 0);
        if (index < 0) refuse(fmt::format("this ZIP archive is not a sigrok session: it has no '{}'", name));
        const Entry entry = entry_at(index);
        if (entry.size > mebibyte) refuse(fmt::format("its '{}' is over the limit of 1 MiB", name));
        std::string bytes;
        open(entry);
        for (std::string_view piece; !(piece = read()).empty();) bytes += piece;
        file_.reset();
        return decode_text(bytes, where_);
    }

    void read_rate(const std::string& text) {
        if (text.empty()) refuse("the session gives no sample rate");
        const std::optional<std::uint64_t> plain = whole_number<std::uint64_t>(text);
        const double hertz =
            std::round(plain ? static_cast<double>(*plain) : parse_quantity(text, Unit::hertz, where_));
        if (hertz < 1 || hertz > 1e12) refuse(fmt::format("{} is not a sample rate", excerpt(text)));
        sample_rate_ = {hertz};
        period_ps_ = 1e12L / hertz;
    }

    void read_channels(DeviceKeys& device) {
        sample_size_ = whole_number<std::uint64_t>(device["unitsize"]).value_or(0);
        if (sample_size_ < 1 || sample_size_ > widest_sample) {
            refuse(fmt::format("its unitsize is {}, not 1 to {}", excerpt(device["unitsize"]), widest_sample));
        }
        // Channels that were switched off have no name, but keep their bit.
        for (std::size_t bit = 0; bit < 8 * sample_size_; ++bit) {
            const auto name = device.find(fmt::format("probe{}", bit + 1));
            if (name == device.end()) continue;
            channel_of_bit_[bit] = channels_.size();
            channels_.push_back({name->second.empty() ? std::to_string(bit) : name->second});
        }
    }

    void find_chunks(const std::string& stem, std::uint64_t archive_size) {
        std::map<std::uint64_t, Entry> numbered;
        const std::string prefix = stem + "-";
        const zip_int64_t count = zip_get_num_entries(archive_.get(), 0);
        for (zip_int64_t i = 0; i < count; ++i) {
            const char* text = zip_get_name(archive_.get(), i, 0);
            const std::string_view name = text != nullptr ? text : "";
            if (name == stem) chunks_ = {entry_at(i)};
            if (!name.starts_with(prefix)) continue;
            if (const auto number = whole_number<std::uint64_t>(name.substr(prefix.size())))
                numbered[*number] = entry_at(i);
        }
        if (!chunks_.empty()) numbered.clear();
        for (const auto& [number, entry] : numbered) {
            if (number != chunks_.size() + 1) refuse(fmt::format("{}-{} is missing", stem, chunks_.size() + 1));
            chunks_.push_back(entry);
        }
        if (chunks_.empty()) refuse("the session has no samples");

        std::uint64_t total = 0;
        for (const Entry& chunk : chunks_) {
            if (chunk.packed_size > archive_size) refuse("the archive is damaged: its entries overlap");
            archive_size -= chunk.packed_size;
            if (chunk.size > most_sample_bytes - total) {
                throw InputError(where_, fmt::format("it unpacks to over {} GiB of samples", most_sample_bytes >> 30),
                                 "save a part of it, or export it as VCD");
            }
            if (chunk.size > huge_entry && chunk.size / tightest_packing > chunk.packed_size) {
                refuse(fmt::format("this looks like a ZIP bomb: one entry unpacks to {} MiB of next to nothing",
                                   chunk.size / mebibyte));
            }
            total += chunk.size;
        }
        if (const std::uint64_t samples = total / sample_size_; samples * period_ps_ > longest_time.ps) {
            refuse("the capture is longer than 10 days");
        }
    }

    bool read_more() {
        for (;; file_.reset()) {
            if (!file_ && next_chunk_ == chunks_.size()) return false;
            if (!file_) open(chunks_[next_chunk_++]);
            if (const std::string_view piece = read(); !piece.empty()) {
                scanner_.feed(piece);
                return true;
            }
        }
    }

    std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
    std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file_{nullptr, zip_fclose};
    std::uint64_t left_ = 0;
    std::string block_ = std::string(mebibyte / 4, '\0');
    std::vector<Entry> chunks_;
    std::size_t next_chunk_ = 0;
    long double period_ps_ = 0;
    std::size_t sample_size_ = 1;
    std::map<std::size_t, std::size_t> channel_of_bit_;
    SampleScanner scanner_{1, {}};
};

}  // namespace

std::unique_ptr<Capture> open_sigrok_session(const std::filesystem::path& path) {
    return std::make_unique<SigrokSession>(path);
}

}  // namespace boardtwin::formats
