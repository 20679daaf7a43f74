#include "formats/json.hpp"

namespace boardtwin {

Json Json::real(double number) {
    Json json(number);
    // fmt's own way to keep the point writes 8.e-07, which is not JSON.
    if (std::isfinite(number) && json.text_.find_first_of(".e") == std::string::npos) json.text_ += ".0";
    return json;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
    Json json;
    json.text_ = "{}";
    for (const auto& [name, value] : members) json.add(name, value);
    return json;
}

Json& Json::add(std::string_view name, const Json& value) {
    append(", ", json_string(name) + ": " + value.text_);
    return *this;
}

void Json::append(std::string_view separator, std::string_view item) {
    const char closing = text_.back();
    text_.pop_back();
    if (text_.size() > 1) text_ += separator;
    text_ += item;
    text_ += closing;
}

}  // namespace boardtwin
