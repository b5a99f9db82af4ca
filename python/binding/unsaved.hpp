#pragma once

#include <functional>

namespace blindfit::python {

/// Takes what discards a result's checkpoints, and gives what to call once the result is saved. Else it is called when
/// the program exits with 0, or has had many later results. Python itself cannot tell whether a program is failing.
[[nodiscard]] std::function<void()> keep_until_saved(std::function<void()> release);

}  // namespace blindfit::python
