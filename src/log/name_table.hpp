#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>

namespace blindfit {

/// Numbers distinct texts from 0, in the order of their first appearance.
class NameTable {
public:
    NameTable() = default;
    NameTable(const NameTable&) = delete;
    NameTable& operator=(const NameTable&) = delete;

    std::uint32_t number_of(std::string_view name) {
        // The rows of one case often follow each other.
        if (!names_.empty() && names_.back() == name) {
            return static_cast<std::uint32_t>(names_.size() - 1);
        }
        if (const auto known = numbers_.find(name); known != numbers_.end()) {
            return known->second;
        }
        const auto number = static_cast<std::uint32_t>(names_.size());
        numbers_.emplace(names_.emplace_back(name), number);
        return number;
    }

    [[nodiscard]] const std::deque<std::string>& names() const { return names_; }
    [[nodiscard]] std::size_t size() const { return names_.size(); }

private:
    std::deque<std::string> names_;  // A deque never moves its items, so the views below stay valid.
    std::unordered_map<std::string_view, std::uint32_t> numbers_;
};

/// What a slow function gives for one of a column's few values, which `memo` remembers.
template <typename Value, typename Function>
const Value& recall(std::map<std::string, Value, std::less<>>& memo, std::string_view text, const Function& function) {
    const auto known = memo.find(text);
    return (known != memo.end() ? known : memo.emplace(text, function(text)).first)->second;
}

}  // namespace blindfit
