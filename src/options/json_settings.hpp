#pragma once

#include <functional>
#include <set>

#include "json/reader.hpp"
#include "options/settings.hpp"

namespace blindfit {

/// Sets the options of these groups from the members of an object, which go by their keywords. `path_of` reads a value
/// that names a file. Gives all the groups' keywords. Throws Error (invalid_file, invalid_usage).
std::set<std::string> read_settings(const JsonField& object, std::initializer_list<Group> groups, Settings& settings,
                                    const std::function<std::string(const JsonField&)>& path_of);

}  // namespace blindfit
