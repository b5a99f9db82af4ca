#pragma once

#include <cstddef>
#include <vector>

#include "engine/engine.hpp"

namespace blindfit {

/// Calls `run` for each of the batches, up to `jobs` side by side, and tells `progress` how far each is, on one thread
/// at a time. The first error stops the others and is thrown.
void run_batches(const std::vector<std::size_t>& batches, std::size_t jobs,
                 const std::function<void(std::size_t, const Progress&)>& run,
                 const std::function<void(std::size_t, double)>& progress);

}  // namespace blindfit
