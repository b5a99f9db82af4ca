#include "log/numeric_ids.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

/// A whole number with no leading zeros and no fraction of zeros. Empty for any other id.
std::string_view plain_number(std::string_view id) {
    const std::string_view whole = id.substr(0, id.find_first_of(".,"));
    if (whole.empty() || !is_digit_run(whole) || id.find_first_not_of('0', whole.size() + 1) < id.size()) {
        return {};
    }
    return whole.substr(std::min(whole.find_first_not_of('0'), whole.size() - 1));
}

}  // namespace

CaseTally cases_with_equal_numbers(std::span<const Case> cases) {
    std::vector<std::string_view> respelt;
    for (const Case& item : cases) {
        if (const std::string_view number = plain_number(item.id); !number.empty() && number != item.id) {
            respelt.push_back(number);
        }
    }
    if (respelt.empty()) {
        return {};
    }
    std::ranges::sort(respelt);
    const std::size_t count = respelt.size();
    for (const Case& item : cases) {
        if (std::ranges::binary_search(std::span(respelt).first(count), std::string_view(item.id))) {
            respelt.emplace_back(item.id);
        }
    }
    std::ranges::sort(respelt);
    CaseTally found;
    for (const Case& item : cases) {
        const auto [first, end] = std::equal_range(respelt.begin(), respelt.end(), plain_number(item.id));
        found.add_if(end - first > 1, item);
    }
    return found;
}

}  // namespace blindfit
