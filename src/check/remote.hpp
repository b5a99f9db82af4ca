#pragma once

#include <map>
#include <optional>
#include <string>

#include "blindfit/options.hpp"
#include "description/offer.hpp"

namespace blindfit {

/// A model owner's server, as the log owner knows it before it sends anything about the log.
struct Remote {
    std::string address;
    std::optional<std::string> model_name;
    std::optional<std::map<std::string, std::string>> invited;  ///< An invitation's fingerprints, by model.
    Offer offer;

    /// The name that was given, or else the invitation's only one.
    [[nodiscard]] std::optional<std::string> wanted_model() const;

    /// The wanted model, or else the only one on offer, by the engine and method of the options. It never picks another
    /// engine: tfhe takes the consent of both parties. Throws Error (invalid_usage, refused), listing the offer.
    [[nodiscard]] const OfferedModel& choose(const CheckOptions& options) const;

    /// As `choose`. Throws Error (refused) if an invitation names another fingerprint and the options expect none.
    [[nodiscard]] const OfferedModel& agree(const CheckOptions& options) const;
};

}  // namespace blindfit
