// Usage: parity_caller SCENARIO LOG... NET_OR_SERVER. Prints what the library says, for test_parity.py to compare.

#include <blindfit/blindfit.hpp>
#include <iostream>
#include <nlohmann/json.hpp>

namespace {

using namespace blindfit;

/// As SCENARIOS in test_parity.py.
void set_up(const std::string& scenario, Options& options, Net& net) {
    if (scenario == "scope") {
        options.reading = {.case_column = "Case ID",
                           .ignored_activities = {"Send invoice", "Absent"},
                           .from = "2025-03-05",
                           .kept_columns = {"Region"}};
        options.check = {
            .engine = EngineKind::clear, .lanes = 4, .end_activities = {"Receive payment", "Nothing"}, .jobs = 2};
        net = {.file = net.file,
               .reading = {.silent_labels = {"Check credit"}},
               .disclosure = Disclosure::events,
               .token_cap = 2};
    } else if (scenario == "markings") {
        options.check.lanes = 16;
        net.disclosure = Disclosure::markings;
    } else if (scenario == "paper") {
        options.check = {.engine = EngineKind::clear, .pad_steps = 20, .ongoing = true};
        net.counting = Counting::paper;
    } else if (scenario == "alignments") {
        options.check = {.end_activities = {"Ship order"}, .method = Method::alignments};
        net = {.file = net.file, .disclosure = Disclosure::events};
    } else if (scenario == "mistake") {
        options.reading.case_column = "--case-column";
    }
}

nlohmann::json moves_of(const Result& result) {
    const auto side = [](const std::optional<std::string>& name) { return name ? nlohmann::json(*name) : nullptr; };
    auto all = nlohmann::json::array();
    for (const CaseResult& each : result.cases()) {
        nlohmann::json& moves = all.emplace_back();
        for (const Move& move : each.alignment.value_or(std::vector<Move>())) {
            moves.push_back(nlohmann::json::array({side(move.log), side(move.model)}));
        }
    }
    return all;
}

nlohmann::json deviations_of(const Result& result) {
    auto all = nlohmann::json::array();
    for (const Deviation& row : result.deviations()) {
        all.push_back({row.case_id, row.position.value_or(0), row.activity.value_or(""), row.kind, row.detail});
    }
    return all;
}

template <typename Log>
nlohmann::json answers(const std::string& scenario, const Log& log, const std::string& model) {
    std::vector<std::string> heard;
    Options options;
    Net net{{model}};
    set_up(scenario, options, net);
    const NetOrConnection source = scenario == "server" ? NetOrConnection(Connection{model}) : net;
    const Answer preview = dry_run(log, source, options);
    options.warn = [&](const std::string& warning) { heard.push_back(warning); };
    const Result result = check(log, source, options);
    return {{"result", result.format(ResultFormat::json)},
            {"warnings", heard},
            {"moves", moves_of(result)},
            {"deviations", deviations_of(result)},
            {"preview", preview.json},
            {"preview_text", preview.text},
            {"log", inspect_log(log, options.reading).json},
            {"model", scenario == "server" ? "null" : inspect_model(net).json}};
}

/// With no handler for warnings. It may fail before it has done anything with the result.
void check_unheard(bool throws, const File& log, const std::string& server) {
    const Result result = check(log, Connection{server}).without_net();
    if (throws) {
        throw Error(ErrorCode::io, "the disk is full");
    }
    std::cout << result.cases().size();
}

}  // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> words(argv, argv + argc);
    try {
        std::vector<File> files;
        for (std::size_t at = 2; at + 1 < words.size(); ++at) {
            files.push_back({words[at]});
        }
        if (words.at(1) == "unheard" || words[1] == "throws") {
            check_unheard(words[1] == "throws", files.at(0), words.back());
            return 0;
        }
        std::cout << (files.size() == 1 ? answers(words.at(1), files[0], words.back())
                                        : answers(words.at(1), files, words.back()));
    } catch (const Error& error) {
        std::cout << nlohmann::json{{"error", error.what()}};
    }
}
