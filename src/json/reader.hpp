#pragma once

// Reads JSON that may be large or damaged. Every refusal is an Error (invalid_file) that says where.

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/names.hpp"

namespace blindfit {

/// The largest integer that JavaScript holds exactly.
inline constexpr std::int64_t max_json_count = (std::int64_t{1} << 53) - 1;

/// A value that knows where it is, so that each refusal can say so. It must not outlive its parent.
class JsonField {
public:
    JsonField(const nlohmann::json& value, const JsonField* parent, std::string step)
        : value_(&value), parent_(parent), step_(std::move(step)) {}

    [[noreturn]] void fail(std::string_view problem) const;

    [[nodiscard]] bool is_null() const;
    [[nodiscard]] bool boolean() const;
    [[nodiscard]] std::string text() const;
    [[nodiscard]] double number(double high) const;
    [[nodiscard]] std::int64_t integer(std::int64_t low, std::int64_t high) const;
    [[nodiscard]] std::size_t count(std::int64_t high = max_json_count) const {
        return integer(0, std::cmp_less(high, SIZE_MAX) ? high : static_cast<std::int64_t>(SIZE_MAX));
    }
    /// A position among `size` things.
    [[nodiscard]] std::uint32_t position(std::size_t size) const { return count(static_cast<std::int64_t>(size) - 1); }
    [[nodiscard]] std::optional<std::string> label() const { return is_null() ? std::nullopt : std::optional(text()); }
    [[nodiscard]] std::size_t choice(const Choices& choices) const;

    template <typename Enum>
    [[nodiscard]] Enum named() const {
        return static_cast<Enum>(choice(choices_of(Enum{})));
    }

    // Of an object.
    [[nodiscard]] bool has(const std::string& name) const;
    [[nodiscard]] JsonField operator[](const std::string& name) const;
    [[nodiscard]] std::vector<std::string> names() const;
    [[nodiscard]] std::map<std::string, std::string> pairs() const;

    // Of an array.
    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] JsonField at(std::size_t index) const;
    [[nodiscard]] std::vector<std::string> texts() const;

    template <typename Read>
    [[nodiscard]] auto list(const Read& read) const {
        std::vector<std::decay_t<std::invoke_result_t<Read, const JsonField&>>> items;
        while (items.size() < size()) {
            items.push_back(std::invoke(read, at(items.size())));
        }
        return items;
    }

private:
    [[nodiscard]] std::string path() const { return parent_ == nullptr ? step_ : parent_->path() + step_; }
    [[nodiscard]] const nlohmann::json& expect(bool holds, std::string_view kind) const;

    const nlohmann::json* value_;
    const JsonField* parent_;
    std::string step_;
};

/// A parsed text. Parsing takes time linear in its size, and a refusal never quotes it, since it could be a secret.
class JsonDocument {
public:
    /// For some arrays among the members, who takes each item. With no function, the items are skipped.
    using ItemTakers = std::map<std::string, std::function<void(const JsonField&)>>;

    /// The arrays that have takers are left empty. Throws Error (limit_exceeded) past 100 levels or `max_lists`.
    explicit JsonDocument(std::string_view text, const ItemTakers& takers = {}, std::size_t max_lists = SIZE_MAX);

    [[nodiscard]] JsonField root() const { return {*tree_, nullptr, ""}; }

    /// Throws unless the document states this kind, and a version from 1 to `newest`.
    void require_kind(std::string_view kind, int newest) const;

    /// The text with members sorted, no white space and one member left out: what a checksum covers.
    [[nodiscard]] std::string canonical_without(const std::string& name) const;

private:
    std::shared_ptr<nlohmann::json> tree_;
};

}  // namespace blindfit
