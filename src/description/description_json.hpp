#pragma once

#include <map>
#include <string>
#include <string_view>

#include "description/description.hpp"
#include "program/shape.hpp"

namespace blindfit {

inline constexpr std::size_t max_description_bytes = std::size_t{32} << 20;

/// What a shape file holds.
using Shapes = std::map<Method, Shape>;

/// JSON documents that state their kind ("blindfit-shape", "blindfit-description") and version.
[[nodiscard]] std::string to_json(const Shapes& shapes);
[[nodiscard]] std::string to_json(const ModelDescription& description);

/// These validate what they read. They throw Error (invalid_file), with messages that start with `name`.
[[nodiscard]] Shapes parse_shapes(std::string_view json, const std::string& name);
[[nodiscard]] ModelDescription parse_description(std::string_view json, const std::string& name);

/// For a file that people pass on: with a checksum of its values, which a change of white space leaves valid.
[[nodiscard]] std::string to_checked_json(const ModelDescription& description);
[[nodiscard]] ModelDescription parse_checked_description(std::string_view json, const std::string& name);

}  // namespace blindfit
