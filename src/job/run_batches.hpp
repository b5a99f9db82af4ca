#pragma once

#include <cstddef>
#include <vector>

#include "engine/engine.hpp"

namespace blindfit {

/// Calls `run` for each position among `weights`, up to `jobs` side by side, and tells `progress` the weighted share
/// done, on one thread at a time. The first error stops the others and is thrown.
void run_batches(const std::vector<double>& weights, std::size_t jobs,
                 const std::function<void(std::size_t, const Progress&)>& run, const Progress& progress);

}  // namespace blindfit
