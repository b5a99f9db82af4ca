#pragma once

// What a log owner makes of a server's offer, before it sends anything about the log.

#include <optional>
#include <string>

#include "check/check.hpp"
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

/// Stands for the log, the options, the model and the server. A finished batch may be kept only for the same.
[[nodiscard]] std::string binding_of(const Check& check, const std::string& server);

/// The positions of the batches that have no result yet.
[[nodiscard]] std::vector<std::size_t> pending_among(const std::vector<BatchResult>& results);

/// What these batches of a check take of a quota.
[[nodiscard]] std::uint64_t lanes_of(const Check& check, const std::vector<std::size_t>& batches);

/// Throws Error (refused, limit_exceeded) if they would end half done, by the quota, the limit on steps or the bound on
/// the noise. That tells the server no more than their plans would.
void require_room(const Offer& offer, const Check& check, const std::vector<std::size_t>& batches);

}  // namespace blindfit::rpc
