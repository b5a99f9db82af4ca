#include "json/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "blindfit/error.hpp"
#include "core/text.hpp"

namespace blindfit {
namespace {

using nlohmann::json;
using ItemTakers = JsonDocument::ItemTakers;

constexpr std::size_t max_depth = 100;
constexpr std::size_t item_depth = 2;

/// The library's own filtering parser takes quadratic time on an array of objects, so this builds the tree instead.
class TreeBuilder final : public nlohmann::json_sax<json> {
public:
    TreeBuilder(std::string_view text, json& root, const ItemTakers& takers, std::size_t max_lists)
        : text_(text), root_(root), takers_(takers), lists_left_(max_lists) {}

    bool null() override { return scalar(nullptr); }
    bool boolean(bool value) override { return scalar(value); }
    bool number_integer(number_integer_t value) override { return scalar(value); }
    bool number_unsigned(number_unsigned_t value) override { return scalar(value); }
    bool number_float(number_float_t value, const string_t& /*text*/) override { return scalar(value); }
    bool string(string_t& value) override { return scalar(value); }
    bool binary(binary_t& /*value*/) override { return scalar(nullptr); }
    bool start_object(std::size_t /*size*/) override { return open(json::value_t::object); }
    bool start_array(std::size_t /*size*/) override { return open(json::value_t::array); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        key_ = name;
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/, const json::exception& error) override {
        constexpr int number_overflow = 406;
        throw Error(ErrorCode::invalid_file, fmt::format("line {}: the JSON {} at byte {}",
                                                         1 + std::ranges::count(text_.substr(0, position - 1), '\n'),
                                                         error.id == number_overflow ? "has a number that is too large"
                                                                                     : "is cut off or not well-formed",
                                                         position));
    }

private:
    [[nodiscard]] bool skipping() const { return taker_ != nullptr && !taker_->second; }

    json& next_slot() {
        if (open_.empty()) {
            return root_;
        }
        if (taker_ != nullptr && open_.size() == item_depth) {
            return item_;
        }
        return open_.back()->is_array() ? open_.back()->emplace_back() : (*open_.back())[key_];
    }

    template <typename Value>
    bool scalar(const Value& value) {
        if (!skipping()) {
            next_slot() = value;
        }
        return ended();
    }

    bool open(json::value_t kind) {
        if (open_.size() == max_depth || lists_left_-- == 0) {
            throw Error(ErrorCode::limit_exceeded,
                        fmt::format("the JSON is nested too deeply (past {} levels) or has too many lists", max_depth));
        }
        open_.push_back(skipping() ? nullptr : &(next_slot() = json(kind)));
        if (open_.size() == item_depth && root_.is_object() && kind == json::value_t::array) {
            const auto found = takers_.find(key_);
            taker_ = found == takers_.end() ? nullptr : &*found;
            taken_ = 0;
        }
        return true;
    }

    bool close() {
        open_.pop_back();
        if (open_.size() < item_depth) {
            taker_ = nullptr;
        }
        return ended();
    }

    bool ended() {
        if (taker_ != nullptr && taker_->second && open_.size() == item_depth) {
            taker_->second(JsonField(item_, nullptr, fmt::format("{}[{}]", taker_->first, taken_++)));
        }
        return true;
    }

    std::string_view text_;
    json& root_;
    const ItemTakers& takers_;
    std::size_t lists_left_;
    std::size_t taken_ = 0;
    const ItemTakers::value_type* taker_ = nullptr;  ///< Of the array that is being read.
    std::vector<json*> open_;                        ///< The objects and arrays that have not ended yet.
    std::string key_;
    json item_;
};

}  // namespace

void JsonField::fail(std::string_view problem) const {
    throw Error(ErrorCode::invalid_file, fmt::format("{} {}", path().empty() ? "it" : printable(path()), problem));
}

const json& JsonField::expect(bool holds, std::string_view kind) const {
    if (!holds) {
        fail(fmt::format("is not {}", kind));
    }
    return *value_;
}

bool JsonField::is_null() const {
    return value_->is_null();
}

bool JsonField::boolean() const {
    return expect(value_->is_boolean(), "true or false").get<bool>();
}

std::string JsonField::text() const {
    return expect(value_->is_string(), "a string").get<std::string>();
}

double JsonField::number(double high) const {
    if (!value_->is_number() || value_->get<double>() < 0 || value_->get<double>() > high) {
        fail(fmt::format("is not a number from 0 to {}", high));
    }
    return value_->get<double>();
}

std::int64_t JsonField::integer(std::int64_t low, std::int64_t high) const {
    const double value = value_->is_number() ? value_->get<double>() : NAN;
    if (value != std::trunc(value) || value < static_cast<double>(low) || value > static_cast<double>(high)) {
        fail(fmt::format("is not a whole number from {} to {}", low, high));
    }
    return static_cast<std::int64_t>(value);
}

std::size_t JsonField::choice(const Choices& choices) const {
    const std::string name = text();
    try {
        return choices.position_of(name);
    } catch (const Error& error) {
        fail(fmt::format("is wrong: {}", error.what()));
    }
}

bool JsonField::has(const std::string& name) const {
    return expect(value_->is_object(), "an object").contains(name);
}

JsonField JsonField::operator[](const std::string& name) const {
    const std::string step = parent_ == nullptr && step_.empty() ? name : "." + name;
    if (!has(name)) {
        JsonField(*value_, this, step).fail("is missing");
    }
    return {value_->at(name), this, step};
}

std::vector<std::string> JsonField::names() const {
    std::vector<std::string> all;
    for (const auto& item : expect(value_->is_object(), "an object").items()) {
        all.push_back(item.key());
    }
    return all;
}

std::map<std::string, std::string> JsonField::pairs() const {
    std::map<std::string, std::string> all;
    for (const std::string& name : names()) {
        all[name] = (*this)[name].text();
    }
    return all;
}

std::size_t JsonField::size() const {
    return expect(value_->is_array(), "an array").size();
}

std::vector<std::string> JsonField::texts() const {
    return list(&JsonField::text);
}

JsonField JsonField::at(std::size_t index) const {
    return {expect(index < size(), "long enough")[index], this, fmt::format("[{}]", index)};
}

JsonDocument::JsonDocument(std::string_view text, const ItemTakers& takers, std::size_t max_lists)
    : tree_(std::make_shared<json>()) {
    TreeBuilder builder(text, *tree_, takers, max_lists);
    json::sax_parse(text, &builder);
}

void JsonDocument::require_kind(std::string_view kind, int newest) const {
    const JsonField top = root();
    if (!tree_->is_object() || !top.has("kind") || top["kind"].text() != kind) {
        top.fail(fmt::format("is not of the kind '{}'", kind));
    }
    if (const std::int64_t version = top["version"].integer(1, max_json_count); version > newest) {
        top.fail(
            fmt::format("has version {}, and this blindfit reads up to version {}; upgrade blindfit", version, newest));
    }
}

std::string JsonDocument::canonical_without(const std::string& name) const {
    json rest = *tree_;
    rest.erase(name);
    return rest.dump();
}

}  // namespace blindfit
