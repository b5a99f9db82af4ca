#include <fmt/format.h>

#include <map>

#include "core/sha256.hpp"
#include "core/text.hpp"
#include "page_files.hpp"
#include "report/report.hpp"
#include "report/with_net/page_data.hpp"

namespace blindfit {
namespace {

/// How a Content-Security-Policy names one inline script or style sheet.
std::string policy_source(std::string_view content) {
    Sha256 hash;
    hash.add(content);
    return fmt::format("'sha256-{}'", base64(hash.finish_as_bytes()));
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos; text.remove_prefix(at + from.size())) {
        result.append(text.substr(0, at)).append(to);
    }
    result.append(text);
    return result;
}

std::string html_text(std::string_view text) {
    return replaced(replaced(text, "&", "&amp;"), "<", "&lt;");
}

std::string file_name_of(std::string_view path) {
    path = path.substr(0, path.find_last_not_of('/') + 1);
    return std::string(path.substr(path.rfind('/') + 1));
}

/// A reader of the page has no business with the folders on its author's machine.
SavedResult as_shown(SavedResult saved, Spelling spelling) {
    saved.result.notes = spelt(saved.result.notes, spelling);
    saved.result.learnt.model_owner = spelt(saved.result.learnt.model_owner, spelling);
    Evidence& evidence = saved.result.evidence;
    for (std::string* path : {&evidence.log_name, &evidence.model_name}) {
        if (path->find('/') != std::string::npos) {
            for (Note& note : saved.result.notes) {
                note.text = replaced(note.text, printable(*path), printable(file_name_of(*path)));
            }
            *path = file_name_of(*path);
        }
    }
    // A note on one of several files starts with that file's path.
    for (Note& note : saved.result.notes) {
        const std::string_view start = std::string_view(note.text).substr(0, note.text.find(": "));
        const std::string name = file_name_of(start.substr(0, start.find('[')));
        if (const std::size_t slash = start.rfind('/', start.find('['));
            slash != std::string_view::npos && !name.empty() &&
            (evidence.log_name.find(name) != std::string::npos || evidence.log_name.ends_with(" more"))) {
            note.text.erase(0, slash + 1);
        }
    }
    return saved;
}

/// Fills each {{name}} in one pass, so that no value is ever searched for names.
std::string filled(std::string_view form, const std::map<std::string_view, std::string_view>& values) {
    std::string page;
    for (std::size_t at = 0; (at = form.find("{{")) != std::string_view::npos;) {
        const std::size_t end = form.find("}}", at);
        page.append(form.substr(0, at)).append(values.at(form.substr(at + 2, end - at - 2)));
        form.remove_prefix(end + 2);
    }
    page.append(form);
    return page;
}

}  // namespace

std::string report_html(const SavedResult& saved, Notes& notes, Spelling spelling) {
    const std::string policy = fmt::format(
        "default-src 'none'; script-src {}; style-src {}; img-src data:; base-uri 'none'; form-action 'none'",
        policy_source(page::js), policy_source(page::css));
    const SavedResult shown = as_shown(saved, spelling);
    const Evidence& evidence = shown.result.evidence;
    // JSON has a '<' only inside strings, and without one nothing can end the element that holds it.
    const std::string data = replaced(page_data(shown, notes, spelling), "<", "\\u003c");
    return filled(page::html, {{"policy", policy},
                               {"log", html_text(printable(evidence.log_name))},
                               {"model", html_text(printable(evidence.model_name))},
                               {"summary", html_text(summary_text(shown.result, {spelling}))},
                               {"data", data},
                               {"style", page::css},
                               {"script", page::js}});
}

}  // namespace blindfit
