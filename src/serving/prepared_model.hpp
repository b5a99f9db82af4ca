#pragma once

#include <memory>
#include <optional>
#include <string>

#include "serving/compile_model.hpp"

namespace blindfit {

/// The model owner's choices for one net, one method and one engine.
struct Terms {
    std::string name = "model";
    CompileOptions compile;  ///< The tuning follows from the engine.
    EngineKind engine = EngineKind::bfv;
    std::optional<Shape> shape;  ///< The program is padded to it.
    /// Absent only where one person holds both inputs, so that nobody has to be kept from guessing the net. A server
    /// refuses a model without one.
    std::optional<std::string> salt;
};

/// The fingerprint that a log owner is told.
[[nodiscard]] std::string fingerprint_under(const PetriNet& net, const Terms& terms);

/// A net that is ready for a log owner: compiled, padded, and described under a salted fingerprint. It is the only way
/// to a program for a batch, so no caller can leave out a step. The same net and terms give the same description on
/// every replica.
class PreparedModel {
public:
    /// Throws Error (invalid_usage, invalid_model, limit_exceeded, cancelled).
    PreparedModel(const PetriNet& net, const Terms& terms);

    [[nodiscard]] const ModelDescription& description() const { return description_; }
    [[nodiscard]] EngineKind engine() const { return engine_; }

    [[nodiscard]] bool is_salted() const { return is_salted_; }

    /// The program, with the places of any disclosed markings in a fresh random order.
    [[nodiscard]] std::shared_ptr<const Program> program_for_batch() const;

    /// The exceptions to the usual privacy that these terms make. They quote nothing of the net.
    [[nodiscard]] std::vector<std::string> cautions() const;

    Notes notes;                      ///< They may quote the net, so they stay out of a server's log.
    std::vector<std::string> hidden;  ///< As Model has them, and as private.

private:
    ModelDescription description_;
    EngineKind engine_;
    bool is_salted_;
    std::shared_ptr<const Program> program_;
};

}  // namespace blindfit
