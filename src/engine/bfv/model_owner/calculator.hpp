#pragma once

#include <memory>

#include "engine/bfv/model_owner/answerer.hpp"

namespace blindfit::bfv {

/// Answers a strand of circuits. The strand and the reception must outlive it.
[[nodiscard]] std::unique_ptr<Answerer> make_calculator(const Program& program, const Strand& strand,
                                                        Reception& reception);

}  // namespace blindfit::bfv
