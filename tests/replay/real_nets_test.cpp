#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>

#include "model/read_model.hpp"
#include "nets/nets.hpp"
#include "replay/plain_replay.hpp"
#include "support/files.hpp"
#include "support/read_log.hpp"

namespace blindfit::testing {
namespace {

struct PeerRow {
    std::size_t first_case = 0;
    std::int64_t cases = 0;
    TokenCounts counts;
    std::size_t unknown_events = 0;
};

std::vector<PeerRow> read_peer_rows(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::vector<PeerRow> rows;
    std::string line;
    for (std::getline(file, line); std::getline(file, line);) {
        std::ranges::replace(line, ',', ' ');
        PeerRow& row = rows.emplace_back();
        std::istringstream(line) >> row.first_case >> row.cases >> row.counts.produced >> row.counts.consumed >>
            row.counts.missing >> row.counts.remaining >> row.unknown_events;
    }
    return rows;
}

void compare_with_peer(const PetriNet& net, const std::string& kind, const CheckResult& result,
                       const std::vector<PeerRow>& rows) {
    const bool has_silent = std::ranges::any_of(net.transitions, [](const Transition& t) { return !t.label; });
    ASSERT_EQ(rows.size(), result.variants.size());
    TokenCounts totals;
    for (const PeerRow& row : rows) {
        const VariantResult& variant = result.variants[result.cases.at(row.first_case).variant];
        ASSERT_EQ(variant.cases, row.cases);
        ASSERT_EQ(variant.unknown_events, row.unknown_events);
        if (!has_silent) {
            ASSERT_EQ(variant.counts, row.counts) << "case " << row.first_case;
        }
        if (kind == "im" || row.counts.missing + row.counts.remaining + row.unknown_events == 0) {
            ASSERT_TRUE(variant.is_fit) << "case " << row.first_case;
        }
        for (auto counter :
             {&TokenCounts::produced, &TokenCounts::consumed, &TokenCounts::missing, &TokenCounts::remaining}) {
            totals.*counter += row.cases * row.counts.*counter;
        }
    }
    if (kind == "imf" || kind == "ref") {
        EXPECT_NEAR(*result.log_fitness, *fitness(totals, Counting::standard), 0.03);
    }
}

void compare_with_plain_replay(const PetriNet& net, const CheckResult& result) {
    const PlainReplay plain(net);
    const std::vector<std::int32_t> inputs = events_of(net, result.activities);
    for (const VariantResult& variant : result.variants) {
        std::vector<std::int32_t> events(variant.trace.size());
        std::ranges::transform(variant.trace, events.begin(), [&](ActivityId id) { return inputs[index_of(id)]; });
        ASSERT_EQ(variant.counts, plain.replay(events).counts);
    }
}

TEST(RealNets, AgreeWithPm4pyAndWithThePlainReplay) {
    SKIP_WITHOUT_SHARED_DATA();
    std::map<std::string, EventLog> logs;
    for (const auto& entry : std::filesystem::directory_iterator(shared_data("real"))) {
        if (entry.path().extension() != ".pnml") {
            continue;
        }
        const std::string name = entry.path().stem();
        SCOPED_TRACE(name);
        const std::string log_name = name.substr(0, name.rfind('-'));
        if (!logs.contains(log_name)) {
            logs[log_name] = read_log(shared_data("real/" + log_name + ".xes.gz"));
        }
        const PetriNet net = read_model(entry.path()).net;
        const CheckResult result = check_with(compile(net), logs[log_name]);
        compare_with_peer(net, name.substr(log_name.size() + 1), result,
                          read_peer_rows(shared_data("real/" + name + ".pm4py.csv")));
        compare_with_plain_replay(net, result);
    }
    EXPECT_FALSE(logs.empty());
}

}  // namespace
}  // namespace blindfit::testing
