#include "description/token_counts.hpp"

namespace blindfit {
namespace {

double ratio(std::int64_t part, std::int64_t whole) {
    return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace

std::optional<double> fitness(const TokenCounts& counts, Counting counting) {
    const double mean =
        0.5 * (1 - ratio(counts.missing, counts.consumed)) + 0.5 * (1 - ratio(counts.remaining, counts.produced));
    if (counting == Counting::paper && (counts.consumed <= 0 || counts.produced <= 0 || mean < 0 || mean > 1)) {
        return std::nullopt;
    }
    return mean;
}

}  // namespace blindfit
