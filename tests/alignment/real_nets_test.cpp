#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "model/read_model.hpp"
#include "nets/nets.hpp"
#include "serving/compile_model.hpp"
#include "support/files.hpp"
#include "support/read_log.hpp"

namespace blindfit::testing {
namespace {

CheckResult align_files(const EventLog& log, const std::string& net) {
    return check_with(compile_to_align(read_model(shared_data(net)).net), log);
}

TEST(RealAlignments, CostAndFitnessEqualPm4pysAndMinedNetsFitTheirLogs) {
    SKIP_WITHOUT_SHARED_DATA();
    for (const std::string name : {"a22", "bpic2012", "bpic2013", "helpdesk", "receipt", "roadtraffic", "sepsis"}) {
        SCOPED_TRACE(name);
        const EventLog log = read_log(shared_data("real/" + name + ".xes.gz"));
        const std::string stem = "real/" + name + (name == "a22" ? "-ref" : "-imf");
        const CheckResult result = align_files(log, stem + ".pnml");
        std::ifstream file(shared_data(stem + ".alignments.csv"));
        std::size_t rows = 0;
        std::string line;
        for (std::getline(file, line); std::getline(file, line); ++rows) {
            std::ranges::replace(line, ',', ' ');
            std::size_t first_case = 0;
            std::size_t cases = 0;
            std::int64_t cost = 0;
            double fitness = 0;
            std::istringstream(line) >> first_case >> cases >> cost >> fitness;
            const VariantResult& variant = result.variants[result.cases.at(first_case).variant];
            ASSERT_EQ(variant.aligned->cost, cost) << "case " << first_case;
            ASSERT_NEAR(*variant.fitness, fitness, 1e-5) << "case " << first_case;
        }
        EXPECT_EQ(rows, result.variants.size());
        if (name != "a22") {
            EXPECT_EQ(align_files(log, "real/" + name + "-im.pnml").percentage_of_fitting_traces, 100);
        }
    }
}

TEST(RealAlignments, RunsThatTokensRejectFitUnderReplayToo) {
    SKIP_WITHOUT_SHARED_DATA();
    for (const std::string name : {"hard/reject2", "hard/reject3", "hard/reject4"}) {
        const EventLog log = read_log(shared_data(name + ".xes"));
        EXPECT_EQ(align_files(log, name + ".ptml").log_fitness, 1);
        EXPECT_EQ(check_with(compile_model(read_model(shared_data(name + ".ptml")).net, {}), log).log_fitness, 1);
    }
}

}  // namespace
}  // namespace blindfit::testing
