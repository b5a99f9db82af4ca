#pragma once

#include <nanobind/nanobind.h>

#include "options/settings.hpp"

// Python's keyword arguments, with a file as (name, content or None) and each path in bytes.
namespace blindfit::python {

namespace nb = nanobind;

[[nodiscard]] File file_from(const nb::tuple& file);

/// Takes the keywords of these groups, and "model". Throws TypeError for a value of the wrong type.
[[nodiscard]] Settings settings_from(const nb::dict& keywords, std::initializer_list<Group> groups);

/// The table of options: for each, a dict of its group, its three spellings and the kind of its value.
[[nodiscard]] nb::list option_table();

}  // namespace blindfit::python
