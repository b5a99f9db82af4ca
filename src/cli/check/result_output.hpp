#pragma once

#include <optional>
#include <string>

#include "check/check.hpp"
#include "cli/shell/command.hpp"
#include "report/saved_result.hpp"

namespace blindfit::cli {

/// --format, --output, --report, --fail-under and --explain.
[[nodiscard]] OptionGroup output_options();

/// Writes the HTML page, and says so.
void save_report(const SavedResult& saved, const std::string& path, const Console& console);

/// Writes the activity map of a dry run. It never replaces a file, which may be one that was filled in.
void save_map_to_fill_in(const Check& check, const std::string& path, const Console& console);

/// Where a result goes, and in which form. Make it before the work, so that bad options are refused early.
class ResultOutput {
public:
    explicit ResultOutput(const Arguments& arguments);

    /// Throws Error (invalid_usage) if the options ask for something that this level withholds.
    /// `has_net` says whether the result can come with SavedResult::net.
    void require_disclosure(Method method, Disclosure disclosure, bool has_net = false) const;

    /// Whether any output has room for SavedResult::net.
    [[nodiscard]] bool shows_net() const { return format_ == "json" || report_ || explain_; }

    [[nodiscard]] bool writes_files() const { return path_ != "-" || report_; }

    /// Writes the result and the report, and returns the exit status.
    [[nodiscard]] int deliver(const SavedResult& saved, const Console& console) const;

private:
    void render(const SavedResult& saved, bool colour, const TextSink& sink) const;

    std::string path_;
    std::string format_;
    std::optional<std::string> report_;
    std::optional<double> fail_under_;
    bool explain_;
};

}  // namespace blindfit::cli
