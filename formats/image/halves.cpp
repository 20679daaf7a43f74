// Joins the images of the two chips on a 16-bit bus.
#include <fmt/core.h>

#include "formats/image/builder.hpp"
#include "formats/image/image.hpp"

namespace boardtwin {
namespace {

/// Walks the bytes of one chip in address order, each address once.
class Lane {
public:
    Lane(const std::filesystem::path& path, std::uint64_t base) : image_(read_image(path)), base_(base) {
        if (image_.format == ImageFormat::elf) {
            throw InputError({image_.file}, "an ELF file cannot be one half of an image",
                             "it holds both the even and the odd bytes: give it as the whole firmware");
        }
        settle();
    }

    const Image& image() const { return image_; }
    bool done() const { return index_ == image_.chunks.size(); }
    const Image::Chunk& chunk() const { return image_.chunks[index_]; }
    std::uint64_t bus_address() const { return done() ? UINT64_MAX : base_ + 2 * offset_; }

    std::uint8_t take() {
        const std::uint8_t byte = chunk().bytes[offset_++ - chunk().address];
        settle();
        return byte;
    }

private:
    void settle() {
        while (!done() && offset_ >= chunk().address + chunk().bytes.size()) ++index_;
        if (!done()) offset_ = std::max<std::uint64_t>(offset_, chunk().address);
    }

    Image image_;
    std::uint64_t base_;
    std::size_t index_ = 0;
    std::uint64_t offset_ = 0;
};

// A program of odd length leaves the even half one byte longer.
void check_sizes(const Image& even, const Image& odd) {
    if (even.format != ImageFormat::binary || odd.format != ImageFormat::binary) return;
    const std::size_t even_size = even.chunks[0].bytes.size();
    const std::size_t odd_size = odd.chunks[0].bytes.size();
    if (even_size + odd_size > formats::largest_image_file) {
        throw InputError({odd.file},
                         fmt::format("the halves are over the limit of {} MiB together",
                                     formats::largest_image_file / formats::mebibyte),
                         "leave out the padding");
    }
    if (even_size == odd_size || even_size == odd_size + 1) return;
    throw InputError(
        {odd.file},
        fmt::format("the halves differ in size: this has {} bytes, and {} has {}", odd_size, even.file, even_size),
        "check that both are whole, and come from the same build");
}

}  // namespace

Image read_image_halves(const std::filesystem::path& even, const std::filesystem::path& odd, std::uint32_t base) {
    Lane even_lane(even, base);
    Lane odd_lane(odd, std::uint64_t{base} + 1);
    check_sizes(even_lane.image(), odd_lane.image());
    formats::ImageBuilder image(even_lane.image().format, even.string());
    for (const Lane* lane : {&odd_lane, &even_lane}) {
        if (const auto& last_line = lane->image().unended) image.set_unended(*last_line);
    }
    while (!even_lane.done() || !odd_lane.done()) {
        Lane& first = even_lane.bus_address() < odd_lane.bus_address() ? even_lane : odd_lane;
        Lane& second = &first == &even_lane ? odd_lane : even_lane;
        // A run ends with the record that starts it, so that its line stays true.
        const Image::Chunk& record = first.chunk();
        const std::uint64_t start = first.bus_address();
        std::vector<std::uint8_t> run;
        while (first.bus_address() == start + run.size() && &first.chunk() == &record) {
            run.push_back(first.take());
            if (second.bus_address() == start + run.size()) run.push_back(second.take());
        }
        image.add(start, run, record.where);
    }
    return image.finish();
}

}  // namespace boardtwin
