#pragma once

#include <string>
#include <vector>

#include "rpc/common/wire.hpp"
#include "rpc/server/ledger/ledger.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit::rpc {

/// A prepared model, with what the protocol says of it.
struct ServedModel {
    ServedModel(PreparedModel model) : prepared(std::move(model)) {}

    PreparedModel prepared;
    OfferedModel offered{prepared.description(), name_of(prepared.engine())};
    std::string digest = digest_of(offered);
};

/// The models that a server offers at one moment.
class Catalogue {
public:
    /// `coming` names those that are still being compiled. Throws Error (invalid_usage).
    explicit Catalogue(std::vector<ServedModel> models, std::vector<std::string> coming = {});

    [[nodiscard]] const std::vector<ServedModel>& models() const { return models_; }

    /// These throw CallError, which is busy while a model that they need is being compiled.
    [[nodiscard]] std::vector<OfferedModel> offered_to(const Account& client) const;
    [[nodiscard]] const ServedModel& find(const Account& client, const Opening& opening) const;

private:
    std::vector<ServedModel> models_;
    std::vector<std::string> coming_;
};

}  // namespace blindfit::rpc
