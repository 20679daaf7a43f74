// A board that is given a scenario's steps one by one must end as the scenario does.
#include "formats/document.hpp"
#include "formats/text.hpp"
#include "tests/api/library_test.hpp"

namespace boardtwin::api {
namespace {

std::string flow_text(const Node& node) {
    if (node.kind == Node::Kind::empty) return "null";
    if (node.kind == Node::Kind::scalar) return json_string(node.scalar);
    const bool map = node.kind == Node::Kind::map;
    std::string text = map ? "{" : "[";
    for (const Node& child : node.children) text += (map ? json_string(child.key) + ": " : "") + flow_text(child) + ",";
    return text + (map ? "}" : "]");
}

Result run_step_by_step(const fs::path& file) {
    const Node root = read_document(file);
    const auto children = [&](const char* key) {
        const Node* node = root.find(key);
        return node == nullptr ? std::vector<Node>{} : node->children.empty() ? std::vector{*node} : node->children;
    };
    Options options{.name = file.stem()};
    for (const Node& name : children("firmware")) options.firmware = name.text();
    for (const Node& fill : children("fill")) options.fill = fill.text();
    for (const Node& setting : children("set")) options.set[setting.key] = setting.text();
    for (const Node& kind : children("allow")) options.allow.push_back(kind.text());
    for (const Node& fault : children("faults")) options.faults.push_back(flow_text(fault));

    fs::current_path(file.parent_path());
    Board board(root.at("board").text(), options);
    try {
        for (const Node& step : root.at("steps").items()) board.step(flow_text(step));
    } catch (const Failed&) {
        // The result says how.
    }
    return board.result();
}

class SameAsScenario : public LibraryTest, public testing::WithParamInterface<const char*> {};

TEST_P(SameAsScenario, InEveryByteAndCause) {
    const fs::path file = scenarios / (GetParam() + std::string(".yaml"));
    EXPECT_EQ(comparable(run_step_by_step(file)), comparable(run_scenario(file)));
}

INSTANTIATE_TEST_SUITE_P(Files, SameAsScenario,
                         testing::Values("sbc8052/hello", "keyboard/chord", "faulty-programs/null-callback",
                                         "faulty-programs/cut-select", "pic18f4520/dimmer"));

TEST_F(LibraryTest, ALateFaultThatCutsAPinLocksUpAsInAScenario) {
    const fs::path file = fs::absolute(save("late.yaml", R"(
board: sbc68000
steps:
  - expect: {from: terminal, text: Hello}
  - fault: {stuck: BERR, level: high, for: 1s}
  - fault: {open: cpu.DTACK}
  - wait: 100ms
)"));
    const Result result = run_step_by_step(file);
    EXPECT_EQ(result.status, Status::lockup);
    EXPECT_EQ(comparable(result), comparable(run_scenario(file)));
}

TEST_F(LibraryTest, WritesTheSameFilesAsAScenario) {
    save("key.yaml", "{board: keyboard, trace: RST, steps: [hold: A4, wait: 60ms]}");
    run_scenario("key.yaml", {}, "whole");
    Board board("keyboard", {.trace = "RST"});
    board.step("hold: A4");
    for (int i = 0; i < 600; ++i) board.run_for(100us);

    EXPECT_THAT(board.write_files("live"),
                testing::ElementsAre("live/speaker.wav", "live/trace.vcd", "live/report.html", "live/result.json"));
    EXPECT_GT(load("live/speaker.wav").size(), 2 * 48 * 60U);
    for (const char* name : {"speaker.wav", "trace.vcd"}) {
        EXPECT_TRUE(load(fs::path("live") / name) == load(fs::path("whole") / name)) << name;
    }
    EXPECT_THAT(load("live/report.html"), HasSubstr("\"overview\""));
}

}  // namespace
}  // namespace boardtwin::api
