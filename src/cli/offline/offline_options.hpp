#pragma once

// What the offline commands share.

#include <string>

#include "cli/shell/command.hpp"
#include "offline/common/envelope.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit::cli {

/// The options that `describe` and `evaluate` must both be given, beside those of the model and the compiler.
[[nodiscard]] OptionGroup description_options();

/// Reads a net and prepares it for the tfhe engine, with its notes and cautions told.
[[nodiscard]] PreparedModel describe_model(const std::string& path, const Arguments& arguments, const Console& console);

/// The value of --output, for content that is not text. Throws Error (invalid_usage) if that is a terminal.
[[nodiscard]] std::string binary_output(const Arguments& arguments, const Console& console);

/// A key, request, ticket or reply, read and checked. Throws Error (io, invalid_file, limit_exceeded).
class OfflineFile {
public:
    OfflineFile(offline::FileKind kind, const std::string& path);
    OfflineFile(const OfflineFile&) = delete;
    OfflineFile& operator=(const OfflineFile&) = delete;

    [[nodiscard]] const offline::Envelope& envelope() const { return envelope_; }

private:
    std::string content_;
    offline::Envelope envelope_;  ///< It points into the content.
};

}  // namespace blindfit::cli
