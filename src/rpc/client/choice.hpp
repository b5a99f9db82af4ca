#pragma once

// What a log owner makes of a server's offer, before it sends anything about the log.

#include <optional>
#include <string>

#include "rpc/common/invitation.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {

/// The model of that name, or the only one if no name is given, by this engine and method. It never picks another
/// engine: tfhe takes the consent of both parties. Throws Error (invalid_usage, refused), listing the offer.
[[nodiscard]] const OfferedModel& choose_model(const Offer& offer, const std::optional<std::string>& name,
                                               std::string_view engine = "bfv", Method method = Method::replay);

/// The name of the invitation's model, if it has just one.
[[nodiscard]] std::optional<std::string> only_model_of(const Invitation& invitation);

/// Throws Error (refused) unless the invitation lists this model with this fingerprint.
void require_as_invited(const Invitation& invitation, const ModelDescription& model);

/// Throws Error (refused) if a check of this many lanes would end half done. That tells the server no more than the
/// batches' lane counts would.
void require_quota(const Offer& offer, std::uint64_t lanes);

}  // namespace blindfit::rpc
