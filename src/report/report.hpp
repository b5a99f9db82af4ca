#pragma once

// A result in the forms that people read. In each of them, text from the inputs stays text.

#include <string>
#include <vector>

#include "blindfit/blindfit.hpp"
#include "core/notes.hpp"
#include "options/spelling.hpp"
#include "saved_result/saved_result.hpp"

namespace blindfit {

/// How a text is to look.
struct Look {
    Spelling spelling = Spelling::command;
    bool colour = false;
};

/// A summary for a terminal, with the worst cases.
[[nodiscard]] std::string summary_text(const CheckResult& result, Look look = {});

/// The activities that the model lacks, with their near matches and how to map them. Empty if there are none.
[[nodiscard]] Message unknown_activities_text(const std::vector<UnknownActivity>& activities);

/// Each variant's alignment, or its markings: as disclosed, with places unnamed, or else replayed on SavedResult::net.
[[nodiscard]] std::string explanation_text(const SavedResult& saved);

/// One row for each case, in log order. What is withheld is an empty field.
[[nodiscard]] std::string result_csv(const CheckResult& result);

/// One row for each deviation, in log order.
void write_deviations_csv(const CheckResult& result, const TextSink& sink);

/// What may be handed to an auditor or to the model owner: rounded figures, and no case id, trace or activity.
[[nodiscard]] std::string audit_summary_text(const CheckResult& result);
[[nodiscard]] std::string audit_summary_json(const CheckResult& result);

/// One self-contained page. If the net cannot be drawn, the page has its table alone and `notes` gains the reason.
[[nodiscard]] std::string report_html(const SavedResult& saved, Notes& notes, Spelling spelling = Spelling::command);

/// The names by which Python and the page ask for each ResultFormat.
[[nodiscard]] inline Choices result_formats() {
    return {"format", {"text", "json", "csv", "html", "deviations_csv", "summary_text", "summary_json"}};
}

/// As `report_html`, it adds to `notes`. Only the text has colour.
void write_result(const SavedResult& saved, ResultFormat format, const TextSink& sink, Notes& notes, Look look = {});
[[nodiscard]] std::string format_result(const SavedResult& saved, ResultFormat format,
                                        Spelling spelling = Spelling::command);

}  // namespace blindfit
