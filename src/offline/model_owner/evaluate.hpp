#pragma once

#include <string>

#include "engine/tfhe/model_owner/model_owner.hpp"
#include "offline/common/envelope.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit::offline {

/// Answers a request with the content of a reply file. Nothing here can decrypt. The program is the model owner's
/// choice alone: a request that was made for another description is refused. `progress` may be empty.
/// Throws Error (invalid_file, limit_exceeded), naming the file.
[[nodiscard]] std::string evaluate(const Envelope& request, const PreparedModel& model, tfhe::Allowance allowance,
                                   const Progress& progress,
                                   const tfhe::ModelOwner::KeyLoader& load_key = tfhe::load_evaluation_key);

}  // namespace blindfit::offline
