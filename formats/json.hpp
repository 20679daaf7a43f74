// A JSON value, kept as its text. Times are in seconds.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "formats/text.hpp"
#include "formats/units.hpp"

namespace boardtwin {

class Json {
public:
    Json() = default;
    Json(const std::string& text) : text_(json_string(text)) {}
    Json(std::string_view text) : text_(json_string(text)) {}
    Json(const char* text) : text_(json_string(text)) {}
    Json(Time time) : Json(time.seconds()) {}
    template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
    Json(Number number) : text_(std::isfinite(static_cast<double>(number)) ? fmt::to_string(number) : "null") {}
    template <typename Value>
    Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}
    template <typename Item>
    Json(const std::vector<Item>& items) : text_("[]") {
        for (const Item& item : items) append(std::is_arithmetic_v<Item> ? "," : ", ", Json(item).text_);
    }

    /// A number that keeps its point when it is whole, for readers that tell 2.0 from 2.
    static Json real(double number);
    static Json array(std::initializer_list<Json> items) { return std::vector<Json>(items); }
    static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});
    /// An array of what `render` makes of each item, one to a line.
    template <typename Items, typename Render>
    static Json lines(const Items& items, const Render& render) {
        Json json = array({});
        for (const auto& item : items) json.append(",", "\n  " + Json(render(item)).text_);
        return json;
    }

    /// To an object.
    Json& add(std::string_view name, const Json& value);

    const std::string& text() const { return text_; }
    /// An object without its closing brace, for a last member that is too long to hold in memory.
    std::string_view unclosed() const { return std::string_view(text_).substr(0, text_.size() - 1); }

private:
    /// Before the closing bracket.
    void append(std::string_view separator, std::string_view item);

    std::string text_ = "null";
};

}  // namespace boardtwin
