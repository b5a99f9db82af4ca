#include <algorithm>

#include "blindfit/error.hpp"
#include "check/scoring/scorers.hpp"
#include "description/alignment_outputs.hpp"
#include "program/output_names.hpp"

namespace blindfit {
namespace {

void require_in_range(const Output& output, const std::vector<std::int64_t>& values, std::size_t events) {
    if (output.kind == OutputKind::per_step) {
        require_possible(values.size() == events &&
                         std::ranges::all_of(values, [&](std::int64_t value) { return output.step.contains(value); }));
    } else {
        const auto steps =
            static_cast<std::int64_t>(std::max<std::size_t>(events, 1));  // An empty trace ends in a step too.
        require_possible(values.size() == 1 && values[0] >= steps * output.step.low + output.closing.low &&
                         values[0] <= steps * output.step.high + output.closing.high);
    }
}

}  // namespace

void require_possible(bool possible) {
    if (!possible) {
        throw Error(ErrorCode::invalid_message,
                    "the results are not those of a check: the model owner sent noise or faulty values; do not run "
                    "the check again or tell it so unless you trust it, since either can show it something of the log");
    }
}

std::int64_t tally_named(const std::vector<Output>& names, const LaneOutputs& outputs, std::string_view name) {
    const std::vector<std::size_t> found = outputs_named(names, name, OutputKind::tally);
    return found.empty() ? 0 : outputs[found.back()][0];
}

std::vector<std::uint32_t> read_bits(const std::vector<Output>& names, const LaneOutputs& outputs,
                                     std::string_view name, std::size_t count, std::size_t event) {
    const std::size_t first = std::ranges::find(names, name, &Output::name) - names.begin();
    std::vector<std::uint32_t> set;
    for (std::uint32_t bit = 0; bit < count; ++bit) {
        const std::size_t word = first + bit / bits_per_output;
        require_possible(word < names.size() && names[word].name == name);
        if ((outputs[word].at(event) >> bit % bits_per_output & 1) != 0) {
            set.push_back(bit);
        }
    }
    return set;
}

void score_variant(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs,
                   VariantResult& variant) {
    const std::vector<Output>& names = model.shape.outputs;
    require_possible(outputs.size() == names.size() + (model.shape.referee_states > 0 ? 1 : 0));
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        require_in_range(i < names.size() ? names[i] : referee_shape(model.shape).outputs[0], outputs[i],
                         variant.trace.size());
    }
    if (model.disclosure == Disclosure::verdict) {
        variant.is_fit =
            tally_named(model.shape.outputs, outputs, output_name::deviated) == 0 && variant.unknown_events == 0;
    } else if (model.method == Method::replay) {
        score_replay(model, outputs, variant);
    } else if (model.method == Method::track) {
        score_tracking(model, lane, outputs, variant);
    } else {
        score_alignment(model, lane, outputs, variant);
    }
}

void score_log(CheckResult& result) {
    std::size_t all = 0;
    std::size_t fitting = 0;
    double fitness_sum = 0;
    for (const VariantResult& variant : result.variants) {
        all += variant.cases;
        fitting += variant.is_fit ? variant.cases : 0;
        fitness_sum += variant.fitness.value_or(0) * static_cast<double>(variant.cases);
    }
    const auto cases = static_cast<double>(all);
    result.percentage_of_fitting_traces = 100 * static_cast<double>(fitting) / cases;
    if (std::ranges::all_of(result.variants,
                            [](const VariantResult& variant) { return variant.fitness.has_value(); })) {
        result.average_trace_fitness = fitness_sum / cases;
    }
    if (result.has_fitness()) {
        (result.method == Method::replay ? total_replay : total_alignments)(result);
    }
}

}  // namespace blindfit
