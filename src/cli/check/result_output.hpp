#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/shell/command.hpp"
#include "saved_result/saved_result.hpp"

namespace blindfit::cli {

/// The forms of a result, and the thresholds that set the exit status.
[[nodiscard]] OptionGroup output_options();

/// Where a result goes, and in which forms. Make it before the work, so that bad options are refused early.
class ResultOutput {
public:
    /// `usual` is the form for standard output, and for a file whose name does not tell.
    explicit ResultOutput(const Arguments& arguments, ResultFormat usual = ResultFormat::text);

    /// Throws Error (invalid_usage) if the options ask for something that this level withholds.
    /// `has_net` says whether the result can come with SavedResult::net.
    void require_disclosure(Method method, Disclosure disclosure, bool has_net = false) const;

    /// Whether any output has room for SavedResult::net.
    [[nodiscard]] bool shows_net() const {
        return writes(ResultFormat::json) || writes(ResultFormat::html) || explain_;
    }
    [[nodiscard]] bool writes_files() const;

    /// Writes every output, and returns the exit status.
    [[nodiscard]] int deliver(const SavedResult& saved, const Console& console) const;

private:
    struct Output {
        std::string path;
        ResultFormat format;
    };

    [[nodiscard]] bool writes(ResultFormat format) const;
    void write(const Output& output, const SavedResult& saved, const Console& console) const;
    [[nodiscard]] int judge(const CheckResult& result, const Console& console) const;

    std::vector<Output> outputs_;
    std::optional<double> fail_under_;
    std::optional<double> min_fitting_;
    bool explain_;
};

}  // namespace blindfit::cli
