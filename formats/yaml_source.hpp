// YAML text made ready for yaml-cpp, and its complaints put into a user's words. Internal to formats/.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.hpp"

namespace boardtwin::formats {

/// Lines count from 1; one outside the file stands for the nearest inside.
class YamlSource {
public:
    YamlSource(std::string_view bytes, std::string file_name);

    const std::string& text() const { return text_; }
    Location at(int line) const;
    /// The line of the last thing written before this line and column.
    int last_content_line(int line, int column) const;

    /// Throws if the line is indented with a tab.
    void refuse_tab_on(int line) const;
    [[noreturn]] void refuse_syntax(int line, const std::string& complaint) const;

private:
    struct Line {
        std::size_t indent = 0;
        bool tabbed = false;
        int last_content = 1;  ///< This line, or the nearest above that is neither blank nor a comment.
    };

    void add_line(std::string_view line);
    void check_size(int line) const;
    const Line& line_at(int line) const { return lines_[at(line).line - 1]; }

    std::string file_name_;
    std::string text_;
    std::vector<Line> lines_;
    int open_brackets_ = 0;
    int items_ = 0;
};

}  // namespace boardtwin::formats
