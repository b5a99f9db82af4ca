#include "check/savings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <optional>
#include <span>

#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"

namespace blindfit {
namespace {

std::uint64_t bytes_of(const Traffic& traffic) {
    return traffic.bytes_sent + traffic.bytes_received;
}

Traffic traffic_of(const std::vector<CheckBatch>& batches) {
    Traffic all;
    std::ranges::for_each(batches, [&](const CheckBatch& batch) { all += batch.cost.traffic; });
    return all;
}

/// A few cases that are far longer than all the others, and so set the number of steps.
std::optional<Message> setting_aside(const Check& check) {
    constexpr std::size_t most_cases = 20;
    constexpr std::size_t least_steps_saved = 50;
    const EventLog& log = check.log();
    const auto length = [&](const Case* each) { return log.variants[each->variant].size(); };
    std::vector<const Case*> cases;
    for (const Case& each : log.cases) {
        if (!check.reuses(each.variant)) {
            cases.push_back(&each);
        }
    }
    const std::size_t few = std::min(most_cases, (cases.size() + 3) / 5);
    // Among equals, the log's order, which is that of the addresses.
    std::ranges::partial_sort(cases, cases.begin() + static_cast<std::ptrdiff_t>(few + 1), {},
                              [&](const Case* each) { return std::pair(max_trace_events - length(each), each); });

    // Each case that is set aside must save a fifth of the steps that are left, and together they must save half.
    std::size_t count = 0;
    for (std::size_t more = 1; more <= few; ++more) {
        count = 5 * length(cases[more]) <= 4 * length(cases[more - 1]) ? more : count;
    }
    const std::size_t longest = length(cases.front());
    const std::size_t rest = std::max<std::size_t>(length(cases[count]), 1);
    if (longest < 2 * rest || longest < rest + least_steps_saved) {
        return std::nullopt;
    }
    std::vector<std::string> names;
    for (const Case* each : std::span(cases).first(std::min<std::size_t>(count, 3))) {
        names.push_back(fmt::format("{} has {}", quote(each->id), counted(length(each), "event")));
    }
    return compose("{} far longer than the rest ({}). {} would list {} as unchecked, and take {} in place of {}.",
                   counted(count, "case is", "cases are"), fmt::to_string(fmt::join(names, ", ")),
                   option::max_events.with(rest), count == 1 ? "it" : "them", counted(rest, "step"),
                   format_count(longest));
}

}  // namespace

std::vector<Message> ways_to_save(const Check& check) {
    std::vector<Message> ways;
    if (check.batches().empty()) {
        return ways;
    }
    if (auto way = setting_aside(check)) {
        ways.push_back(std::move(*way));
    }
    const CheckOptions& options = check.options();
    if (!options.lanes && !options.pad_steps) {
        return ways;
    }
    const Traffic now = traffic_of(check.batches());
    const auto consider = [&](const Message& change, std::optional<std::uint32_t> lanes,
                              std::optional<std::size_t> steps, const std::string& shown) {
        CheckOptions other = options;
        other.lanes = lanes;
        other.pad_steps = steps;
        const Traffic then = traffic_of(check.cut(other));
        if (5 * bytes_of(then) <= 4 * bytes_of(now)) {
            ways.push_back(compose("{} would take {} in {}, and show the model owner {}.", change,
                                   format_bytes(bytes_of(then)), counted(then.rounds, "round"), shown));
        }
    };
    if (const auto lanes = static_cast<std::uint32_t>(std::bit_ceil(check.variants_to_check()));
        lanes < options.lanes.value_or(max_lanes)) {
        consider(option::lanes.with(lanes), lanes, options.pad_steps,
                 fmt::format("that there are at most {}", counted(lanes, "variant")));
    }
    if (options.pad_steps) {
        const std::size_t longest = std::max<std::size_t>(check.batches().front().lanes.front().events.size(), 1);
        consider(option::pad_steps.with(longest), options.lanes, longest, "the length of the longest trace");
    }
    consider("No padding", std::nullopt, std::nullopt, "about how many variants run at each step");
    return ways;
}

}  // namespace blindfit
