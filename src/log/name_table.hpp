#pragma once

#include <cstdint>
#include <deque>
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

/// What a slow function gives for each of a column's few values.
template <typename Value>
class Memo {
public:
    template <typename Function>
    const Value& of(std::string_view text, const Function& function) {
        const std::uint32_t number = texts_.number_of(text);
        return number < values_.size() ? values_[number] : values_.emplace_back(function(text));
    }

private:
    NameTable texts_;
    std::deque<Value> values_;
};

}  // namespace blindfit
