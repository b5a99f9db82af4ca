#include "log/table/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/option.hpp"
#include "core/text.hpp"
#include "input/scan.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/table/survey.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

// The usual headers, as fold_name gives them. The earlier name wins.
constexpr std::string_view case_names =
    "caseconceptname caseid casekey case caseidentifier casenumber caseno casenr casename traceid trace "
    "processinstanceid processinstance fallid";
constexpr std::string_view activity_names =
    "conceptname activity activityname actname activityen activitylabel activityde aktivität eventname taskname task "
    "activityid event";
constexpr std::string_view time_names =
    "timetimestamp completetimestamp endtimestamp completetime completiontime endtime timestamp eventtime "
    "eventtimestamp datetime zeitstempel complete completedat end enddate time eventdate date completiontimestamp "
    "completiondate timestampend enddatetime endedat finishedat finishtime starttimestamp starttime start startdate "
    "udate miend";
constexpr std::string_view start_names =
    "starttimestamp timestampstart timestarttimestamp startdatetime starttime timestart startedat begintimestamp "
    "begintime startzeit startzeitpunkt start started entered creationdate begin beginn startdate begindate startdatum";
constexpr std::string_view plain_rank_names =
    "sequence seq seqno seqnr seqnum sequenceno sequencenr sequencenumber sequencecounter eventsequence eventseq "
    "eventorder activityorder sortorder sortkey sortindex sortnr sortno sort ordering eventindex eventnumber eventno "
    "eventnr stepnumber stepno stepnr steporder reihenfolge";
constexpr std::string_view vague_rank_names = "order step position pos rank eventid";
constexpr std::string_view serial_names = "id rowid recordid logid entryid";
constexpr std::string_view lifecycle_names = "lifecycletransition lifecycle lifecycleid lifecyclestatus lifecyclestate";

using Positions = std::vector<std::size_t>;

/// Without the "value." that flattening gives the fields of Zeebe's records.
std::string fold_header(std::string_view header) {
    return fold_name(header.substr(header.starts_with("value.") ? 6 : 0));
}

Positions positions_of(std::span<const std::string> names, std::string_view wanted) {
    Positions found;
    for (std::size_t at = 0; at < names.size(); ++at) {
        if (names[at] == wanted) {
            found.push_back(at);
        }
    }
    return found;
}

/// The columns that fit best: by the name given, else by the first usual name that is present.
Positions matching(std::span<const std::string> headers, const std::optional<std::string>& given,
                   std::string_view usual) {
    std::vector<std::string> folded(headers.size());
    std::ranges::transform(headers, folded.begin(), fold_header);
    if (given) {
        const Positions exact = positions_of(headers, trimmed(*given));
        return !exact.empty() || fold_name(*given).empty() ? exact : positions_of(folded, fold_header(*given));
    }
    for (const std::string& name : words_of(usual)) {
        if (Positions found = positions_of(folded, name); !found.empty()) {
            return found;
        }
    }
    return {};
}

constexpr std::string_view id_words = "id no nr num number key";

bool names_order(const std::string& header) {
    const std::string name = fold_name(header);
    return is_listed(name, "orderid orderno ordernumber auftrag auftragsnummer auftragsnr bestellung bestellnummer") ||
           (has_word(header, "order") && header[0] != '.' &&
            has_only_words(header, fmt::format("order purchase sales work production customer {}", id_words)));
}

std::string usual_cases() {
    return fmt::format("{} {}", case_names, engines_case_names);
}

std::string usual_activities(std::span<const std::string> headers) {
    return fmt::format("{} {}{}", activity_names, engines_activity_names,
                       find_header(headers, engines_task_marks) ? " name" : "");
}

/// An order is the case, unless another header may name one, or its small numbers may as well rank the events.
std::optional<std::size_t> order_as_case(const TableHead& head, std::size_t activity) {
    Positions ids;
    std::size_t others = 0;
    for (std::size_t at = 0; at < head.headers.size(); ++at) {
        const std::string& header = head.headers[at];
        others += header.empty() || names_day(header) || is_listed(fold_name(header), time_names) ? 0 : 1;
        if (names_order(header) ||
            has_only_words(
                header, "ticket patient incident issue claim invoice request application delivery shipment document") ||
            (has_word(header, id_words) && rank_name(header) == RankName::none &&
             !has_word(header, "activity user resource employee"))) {
            ids.push_back(at);
        }
    }
    const auto is_rank = [&](const auto& row) { return row[ids[0]].size() < 4 && is_digit_run(row[ids[0]]); };
    const auto goes_on = [&](const auto& row) {
        return std::ranges::any_of(
            head.sample, [&](auto& it) { return it[ids[0]] == row[ids[0]] && it[activity] != row[activity]; });
    };
    const bool is_case =
        ids.size() == 1 && names_order(head.headers[ids[0]]) &&
        (!std::ranges::all_of(head.sample, is_rank) ||
         ((others <= 2 || has_word(head.headers[ids[0]], id_words)) && std::ranges::any_of(head.sample, goes_on)));
    return is_case ? std::optional(ids[0]) : std::nullopt;
}

}  // namespace

std::optional<std::size_t> find_header(std::span<const std::string> headers, std::string_view names) {
    const Positions found = matching(headers, std::nullopt, names);
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

bool has_word(std::string_view header, std::string_view listed) {
    return std::ranges::any_of(words_of(header), [&](const std::string& word) { return is_listed(word, listed); });
}

bool has_only_words(std::string_view header, std::string_view listed) {
    return has_word(header, listed) && std::ranges::all_of(words_of(header), [&](const std::string& word) {
               return is_digit_run(word) || is_listed(word, listed);
           });
}

Layout choose_columns(const TableHead& head, const LogOptions& options) {
    const std::vector<std::string>& headers = head.headers;
    if (std::ranges::count(headers, "") + 1 == std::ssize(headers)) {
        head.refuse(
            "the table has only one column; if a whole CSV is in it, give the CSV file itself, or split it with a "
            "spreadsheet's Text to Columns");
    }
    const auto choose = [&](Option option, const std::optional<std::string>& given, std::string_view usual) {
        const Positions found = matching(headers, given, usual);
        const bool may_be_none =
            usual == time_names || usual == lifecycle_names || option.flag == option::order_column.flag;
        if (found.size() > 1) {
            head.refuse(
                compose("columns {} and {} are both called {}; rename one, or give {} a name that only one column has",
                        found[0] + 1, found[1] + 1, quote(headers[found[0]]), option));
        }
        if (found.empty() && given && (*given != "none" || !may_be_none)) {
            head.refuse(compose("{} {} names no column{}; the columns are {}", option, quote(*given),
                                suggestion(*given, headers), quote_some(headers, choices_listed)),
                        ErrorCode::invalid_usage);
        }
        return found.empty() ? std::nullopt : std::optional(found[0]);
    };
    const auto named_case = choose(option::case_column, options.case_column, usual_cases());
    const auto activity = choose(option::activity_column, options.activity_column, usual_activities(headers));
    const auto case_id = named_case ? named_case : order_as_case(head, activity.value_or(0));
    if (!case_id && std::ranges::any_of(headers, [](const std::string& it) { return it.starts_with("ocel:"); })) {
        head.refuse(ocel_refusal);
    }
    if (!case_id || !activity) {
        head.refuse(compose("cannot tell which column holds the {}; the columns are {}; choose with {}",
                            case_id    ? "activity"
                            : activity ? "case"
                                       : "case and which the activity",
                            quote_some(headers, choices_listed),
                            case_id    ? option::activity_column
                            : activity ? option::case_column
                                       : compose("{} and {}", option::case_column, option::activity_column)));
    }
    if (case_id == activity) {
        head.refuse(compose("{} cannot be both the case and the activity; give {} and {} different columns",
                            quote(headers[*case_id]), option::case_column, option::activity_column),
                    ErrorCode::invalid_usage);
    }
    Layout columns{.case_id = *case_id, .activity = *activity};
    if (!named_case) {
        columns.notes.push_back(remark(
            compose("took {} for the case; choose another with {}", quote(headers[*case_id]), option::case_column)));
    }
    if (const auto time = choose(option::timestamp_column, options.timestamp_column, time_names)) {
        columns.time = {*time};
    }
    columns.lifecycle = choose(option::lifecycle_column, options.lifecycle_column, lifecycle_names);
    columns.rank = choose(option::order_column, options.order_column, "sorting");
    // Only its point tells bupaR's column from the number of a purchase order.
    if (const auto dotted = std::ranges::find(headers, ".order");
        dotted != headers.end() && !columns.rank && !options.order_column) {
        columns.rank = static_cast<std::size_t>(dotted - headers.begin());
    }
    for (const std::string& kept : options.kept_columns) {
        const bool prefixed = matching(headers, kept, "").empty() && !matching(headers, "case:" + kept, "").empty();
        columns.kept.push_back(*choose(option::keep_column, prefixed ? "case:" + kept : kept, ""));
    }
    return columns;
}

bool HeaderSearch::offer(std::span<const std::string> cells, std::size_t rows_above, const LogOptions& options) {
    constexpr std::size_t lookahead = 10;
    const auto filled = cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
    const bool has_case = !matching(cells, options.case_column, usual_cases()).empty() ||
                          (!options.case_column && std::ranges::any_of(cells, names_order));
    const bool has_activity = !matching(cells, options.activity_column, usual_activities(cells)).empty();
    const bool has_time = !matching(cells, options.timestamp_column, time_names).empty();
    const std::pair found(filled > 1 ? (has_case ? 1 : 0) + (has_activity ? 1 : 0) : 0, filled);
    const auto is_data = [](const std::string& cell) { return is_number(cell) || is_date(cell); };
    if (rows_above >= end ||
        (is_recognised() ? found.first < 2 || !has_time || std::ranges::any_of(cells, is_data) : found <= likeness)) {
        return false;
    }
    *this = {found, rows_above, found.first < 2 ? end : has_time ? 0 : rows_above + 1 + lookahead};
    return true;
}

bool names_plan(std::string_view header) {
    return has_word(header,
                    "plan planned scheduled due deadline expected estimated target forecast baseline requested "
                    "earliest latest soll geplant geplanter removal");
}

bool names_start_vaguely(std::string_view header) {
    return !is_listed(fold_name(header), start_names) &&
           !has_only_words(header,
                           "start started begin began time timestamp date datetime ts dt at on of utc local actual "
                           "activity act task event step work operation processing execution");
}

std::vector<std::size_t> start_columns(std::span<const std::string> headers) {
    Positions found = matching(headers, std::nullopt, start_names);
    for (std::size_t column = 0; column < headers.size(); ++column) {
        const std::string name = fold_name(headers[column]);
        const bool has_start = name.find("start") != std::string::npos || name.find("begin") != std::string::npos;
        if (has_start && !names_plan(headers[column])) {
            found.push_back(column);
        }
    }
    return found;
}

bool names_completion(std::string_view header) {
    const std::string name = fold_name(header);
    return std::ranges::any_of(std::array{"end", "complet", "finish", "stop"}, [&](std::string_view word) {
        return name.starts_with(word) || name.ends_with(word) || name.ends_with(fmt::format("{}e", word));
    });
}

bool are_twin_headers(std::string_view day_header, std::string_view clock_header) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 9> words{{{"date", "time"},
                                                                                  {"day", "time"},
                                                                                  {"datum", "zeit"},
                                                                                  {"datum", "uhrzeit"},
                                                                                  {"dat", "zet"},
                                                                                  {"dat", "tim"},
                                                                                  {"dt", "tm"},
                                                                                  {"fecha", "hora"},
                                                                                  {"data", "hora"}}};
    const std::string day = fold_name(day_header);
    const std::string clock = fold_name(clock_header);
    return std::ranges::any_of(words, [&](const auto& pair) {
        const std::size_t at = day.rfind(pair.first);
        return at != std::string::npos && std::string(day).replace(at, pair.first.size(), pair.second) == clock;
    });
}

bool names_day(std::string_view header) {
    const std::string name = fold_name(header);
    return name.find("dat") != std::string::npos || name.ends_with("dt") || name.ends_with("day") ||
           name.starts_with("fecha");
}

bool names_time_of_day(std::string_view header) {
    return is_listed(fold_name(header),
                     "time hour timeofday clock clocktime localtime timeutc uhrzeit zeit heure hora ora tijd hhmmss "
                     "hhmm uzeit utime cputm erzet aezet");
}

RankName rank_name(std::string_view header) {
    const std::string name = fold_name(header);
    if (is_listed(name, plain_rank_names)) {
        return RankName::plain;
    }
    // Any other order, such as a work order, is a matter of business.
    const bool is_order =
        name.ends_with("order") &&
        has_only_words(header,
                       "order event activity act task step row log trace case in execution process processing display");
    if (is_order || is_listed(name, vague_rank_names) ||
        has_word(header, "seq seqno seqnr seqnum seqid sequence sequenceid sort sorting sortkey sortorder ordinal")) {
        return RankName::vague;
    }
    return is_listed(name, serial_names) ? RankName::serial : RankName::none;
}

}  // namespace blindfit
