#include "description/alignment_outputs.hpp"

#include <algorithm>
#include <string>

namespace blindfit {

std::size_t selected_words(std::size_t longest) {
    std::size_t words = std::clamp<std::size_t>(longest, 1, 4);
    while (words * words < longest) {
        ++words;
    }
    return words;
}

std::vector<Output> cost_outputs(std::size_t reach) {
    const Range run{0, static_cast<int>(reach)};
    return {{std::string(output_name::shortest), OutputKind::tally, {}, run},
            {std::string(output_name::cost), OutputKind::tally, {-1, 1}, run}};
}

std::vector<Output> move_outputs(std::size_t activities, std::size_t reach, std::size_t skipped, std::size_t tail) {
    std::vector outputs{cost_outputs(reach).front()};
    const auto add = [&](std::size_t count, std::string_view name, OutputKind kind, int values) {
        const Range range{0, values - 1};
        const bool is_tally = kind == OutputKind::tally;
        outputs.insert(outputs.end(), std::max<std::size_t>(count, 1),
                       {std::string(name), kind, is_tally ? Range() : range, is_tally ? range : Range()});
    };
    const auto add_bits = [&](std::size_t bits, std::string_view name, OutputKind kind) {
        add((bits + bits_per_output - 1) / bits_per_output, name, kind, 1 << bits_per_output);
    };
    const ListCode code(activities);
    for (const PathOutputs& path : {cheapest_path, walked_path}) {
        add(1, path.matched, OutputKind::per_step, 2);
        add(skipped, path.skipped, OutputKind::per_step, code.span);
        add(tail, path.tail, OutputKind::tally, code.span);
        add_bits(activities, path.next, OutputKind::tally);
    }
    add_bits(activities + 1, output_name::hints, OutputKind::per_step);
    add_bits(activities, output_name::last_hints, OutputKind::tally);
    return outputs;
}

}  // namespace blindfit
