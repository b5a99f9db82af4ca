#pragma once

#include "blindfit/error.hpp"
#include "blindfit/options.hpp"

namespace blindfit {

inline void throw_if_stopped(StopFlag stop) {
    if (stop != nullptr && stop->load(std::memory_order_relaxed)) {
        throw Error(ErrorCode::cancelled, "stopped on request");
    }
}

}  // namespace blindfit
