#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "log/table/layout.hpp"

namespace blindfit {

/// The first rows of a table, which tell what its headers do not. Missing values do not count.
class Sample {
public:
    using Positions = std::vector<std::size_t>;

    /// `layout` says which columns have a role, and may go on changing. It takes the warnings.
    Sample(const TableHead& head, Layout& layout) : head_(head), layout_(layout) {}

    [[nodiscard]] const TableHead& head() const { return head_; }
    [[nodiscard]] const std::string& header(std::size_t column) const { return head_.headers[column]; }
    void warn(Message text) const { layout_.notes.push_back(warning(std::move(text))); }

    template <typename Test>
    [[nodiscard]] std::size_t count(std::size_t column, const Test& passes) const {
        return static_cast<std::size_t>(std::ranges::count_if(
            head_.sample, [&](const auto& row) { return !is_missing_time(row[column]) && passes(row[column]); }));
    }

    [[nodiscard]] std::size_t filled(std::size_t column) const {
        return count(column, [](std::string_view) { return true; });
    }

    template <typename Test>
    [[nodiscard]] bool any(std::size_t column, const Test& passes) const {
        return count(column, passes) > 0;
    }

    /// False for a column with no values.
    template <typename Test>
    [[nodiscard]] bool all(std::size_t column, const Test& passes) const {
        return filled(column) > 0 && count(column, passes) == filled(column);
    }

    template <typename Test>
    [[nodiscard]] bool most(std::size_t column, const Test& passes) const {
        return filled(column) > 0 && 2 * count(column, passes) >= filled(column);
    }

    /// The columns with no role whose positions pass.
    template <typename Test>
    [[nodiscard]] Positions unused(const Test& passes) const {
        const Positions used = layout_.roles();
        Positions found;
        for (std::size_t column = 0; column < head_.headers.size(); ++column) {
            if (std::ranges::count(used, column) == 0 && passes(column)) {
                found.push_back(column);
            }
        }
        return found;
    }

    using Row = std::vector<std::string>;

    /// How many cases have two rows, one after the other among their own, that pass.
    [[nodiscard]] std::size_t cases_with(const std::function<bool(const Row&, const Row&)>& passes) const;

    /// How many cases have different values in `column`.
    [[nodiscard]] std::size_t cases_varying_in(std::size_t column) const;

    /// The headers, quoted.
    [[nodiscard]] std::string names_of(const Positions& columns) const;

private:
    const TableHead& head_;
    Layout& layout_;
};

}  // namespace blindfit
