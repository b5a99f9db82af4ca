#include "log/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/option.hpp"
#include "core/text.hpp"
#include "input/scan.hpp"
#include "input/xml_stream.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

Message describe_root(std::string_view root) {
    const std::map<std::string_view, std::string_view> models{
        {"pnml", "a PNML net"}, {"definitions", "a BPMN diagram"}, {"ptml", "a PTML process tree"}};
    if (const auto model = models.find(root); model != models.end()) {
        return compose("{}, not an event log; give it with {}", model->second, option::model);
    }
    if (root == "WorkflowLog") {
        return "an MXML log; convert it to XES or CSV";
    }
    if (root == "Workbook" || root == "document") {
        return fmt::format("an office document in XML, with the root {}; save the sheet as .xlsx or CSV", quote(root));
    }
    return fmt::format("XML with the root {}, where XES has 'log'; give a log in XES or CSV", quote(root));
}

bool is_ocel_section(std::string_view name) {
    return name == "events" || name == "objects" || name == "event-types" || name == "object-types";
}

/// A classifier's keys are parted by spaces. One that holds a space stands in single quotes, or is `declared`.
std::vector<std::string> split_keys(std::string_view keys, const std::set<std::string>& declared) {
    std::vector<std::string> result;
    for (keys = trimmed(keys); !keys.empty(); keys = trimmed(keys)) {
        const char end = keys[0] == '\'' ? '\'' : ' ';
        keys.remove_prefix(end == '\'' ? 1 : 0);
        result.emplace_back(keys.substr(0, keys.find(end)));
        for (const std::string& key : declared) {
            const bool is_next = keys == key || keys.starts_with(key + ' ');
            result.back() = end == ' ' && is_next && key.size() > result.back().size() ? key : result.back();
        }
        keys.remove_prefix(std::min(result.back().size() + 1, keys.size()));
    }
    return result;
}

struct XesAttribute {
    std::string_view key;
    std::string_view value;
};

/// PM4Py writes a missing value of any type as a float that is not a number.
XesAttribute attribute_in(const XmlTag& tag) {
    XesAttribute found;
    tag.visit_attributes([&](std::string_view name, std::string_view value) {
        if (name == "key" || name == "value") {
            (name == "key" ? found.key : found.value) = value;
        }
    });
    return tag.name == "float" && ascii_lower(found.value) == "nan" ? XesAttribute{found.key} : found;
}

/// An attribute that is looked for, with its value in the current event or trace.
struct Wanted {
    std::string key;
    std::string value;
    bool ever_seen = false;
    bool conflicting = false;  ///< Given twice, with different values.

    void offer(const XesAttribute& tag) {
        if (tag.key == key) {
            conflicting = conflicting || (!value.empty() && value != tag.value);
            value = tag.value;
            ever_seen = true;
        }
    }

    void clear() {
        value.clear();
        conflicting = false;
    }
};

/// PM4Py's tables put "case:" before the key of a trace attribute.
std::string trace_key(const std::string& column) {
    return column.starts_with("case:") ? column.substr(5) : column;
}

class XesReader {
public:
    XesReader(const std::string& name, const LogOptions& options, LogBuilder& builder)
        : name_(name),
          options_(options),
          builder_(builder),
          time_format_(options.timestamp_format ? parse_time_format(*options.timestamp_format) : TimeFormat()),
          case_id_{trace_key(options.case_column.value_or("concept:name"))},
          activity_{{options.activity_column.value_or("concept:name")}},
          lifecycle_{options.lifecycle_column.value_or("lifecycle:transition")},
          time_{options.timestamp_column.value_or("time:timestamp")} {
        if (options.classifier && options.activity_column) {
            throw Error(ErrorCode::invalid_usage, compose("{} and {} both name the activity; give one",
                                                          option::classifier, option::activity_column));
        }
        for (const std::string& column : options.kept_columns) {
            kept_of_trace_.push_back({trace_key(column)});
            kept_of_event_.push_back({column});
        }
    }

    void open(const XmlTag& tag) {
        if (tag.depth == 1) {
            if (tag.name != "log") {
                refuse_log(name_, 0, "this is " + describe_root(tag.name));
            }
        } else if (tag.name == "event") {
            open_event(tag);
        } else if (tag.name == "trace") {
            open_trace(tag);
        } else if (tag.depth == 4 && in_event_) {
            read_event_attribute(attribute_in(tag));
        } else if (tag.depth == 3 && in_trace_) {
            builder_.set_line(tag.line());
            read_trace_attribute(attribute_in(tag));
        } else if (tag.depth == 3 && traces_ == 0 && global_keys_.size() < 1000) {
            global_keys_.emplace(tag.attribute("key"));
        } else if (tag.depth == 2 && tag.name == "classifier") {
            classifiers_.emplace(tag.attribute("name"), tag.attribute("keys"));
        } else if (tag.depth == 2 && is_ocel_section(tag.name)) {
            refuse_log(name_, 0, ocel_refusal);
        }
    }

    void close(std::size_t depth) {
        if (depth == 3 && in_event_) {
            close_event();
        } else if (depth == 2 && in_trace_) {
            close_trace();
        }
    }

    void finish() {
        if (traces_ == 0) {
            refuse_log(name_, 0,
                       "the log has no traces, so there is no fitness to report; check the export that made it");
        }
        require_seen(options_.case_column && !case_id_.ever_seen, option::case_column, case_id_.key);
        require_seen(options_.lifecycle_column && !lifecycle_.ever_seen, option::lifecycle_column, lifecycle_.key);
        require_seen(options_.timestamp_column && !time_.ever_seen, option::timestamp_column, time_.key);
        for (std::size_t column = 0; column < kept_of_trace_.size(); ++column) {
            require_seen(!kept_of_trace_[column].ever_seen && !kept_of_event_[column].ever_seen, option::keep_column,
                         kept_of_event_[column].key);
        }
        if (stray_events_ > 0) {
            builder_.warn(fmt::format("dropped {} outside any trace", counted(stray_events_, "event")));
        }
        if (unreadable_times_ > 0 && (options_.from || options_.to || options_.timestamp_format)) {
            builder_.warn(
                compose("could not read {}; see {}", counted(unreadable_times_, "time"), option::timestamp_format));
        }
        if (options_.separator || options_.skip_bad_rows) {
            builder_.warn(
                compose("{} and {} are for CSV, and were not used", option::separator, option::skip_bad_rows));
        }
        if (options_.order_column.value_or("none") != "none") {
            builder_.warn(compose("{} is for tables, and was not used", option::order_column));
        }
    }

private:
    void require_seen(bool missing, Option option, const std::string& key) const {
        if (missing) {
            refuse_log(name_, 0,
                       compose("{} {} names no attribute of the log{}; its first traces have {}", option, quote(key),
                               suggestion(key, keys_), quote_some(keys_, choices_listed)),
                       ErrorCode::invalid_usage);
        }
    }

    void remember(std::vector<std::string>& keys, std::string_view key) const {
        if (traces_ <= 20 && keys.size() < 200 && std::ranges::find(keys, key) == keys.end()) {
            keys.emplace_back(key);
        }
    }

    void choose_classifier(const std::string& wanted) {
        const auto classifier = classifiers_.find(wanted);
        if (classifier == classifiers_.end() || trimmed(classifier->second).empty()) {
            std::vector<std::string> names(classifiers_.size());
            std::ranges::transform(classifiers_, names.begin(), [](const auto& known) { return known.first; });
            refuse_log(
                name_, 0,
                compose("no classifier named {} with keys{}; the log declares {}; choose one, or an attribute with {}",
                        quote(wanted), suggestion(wanted, names), quote_some(names, choices_listed),
                        option::activity_column),
                ErrorCode::invalid_usage);
        }
        const std::vector<std::string> keys = split_keys(classifier->second, global_keys_);
        if (keys.size() > 100) {
            refuse_log(name_, 0, "the classifier has more than the limit of 100 keys; choose another",
                       ErrorCode::limit_exceeded);
        }
        activity_.clear();
        for (const std::string& key : keys) {
            activity_.push_back({key});
            if (key == lifecycle_.key) {
                builder_.keep_every_lifecycle();
            }
        }
        builder_.note(fmt::format("activities are made of {}, by the classifier {}", quote_some(keys, choices_listed),
                                  quote(wanted)));
    }

    void open_trace(const XmlTag& tag) {
        if (tag.depth != 2) {
            refuse_log(name_, tag.line(), "a trace stands inside another element; move it directly under 'log'");
        }
        if (++traces_ == 1 && options_.classifier) {
            choose_classifier(*options_.classifier);
        }
        in_trace_ = true;
        events_ = 0;
        builder_.set_line(tag.line());
        case_ = builder_.add_case();
    }

    void read_trace_attribute(const XesAttribute& tag) {
        remember(keys_, tag.key);
        if (tag.key == case_id_.key) {
            case_id_.ever_seen = true;
            builder_.rename_case(case_, tag.value);
        }
        for (Wanted& kept : kept_of_trace_) {
            kept.offer(tag);
        }
    }

    void close_trace() {
        in_trace_ = false;
        for (std::size_t column = 0; column < kept_of_trace_.size(); ++column) {
            builder_.set_attribute(case_, column, kept_of_trace_[column].value);
            kept_of_trace_[column].clear();
        }
    }

    void open_event(const XmlTag& tag) {
        if (tag.depth == 2) {
            ++stray_events_;
            return;
        }
        if (tag.depth != 3 || !in_trace_) {
            refuse_log(name_, tag.line(), "an event stands inside another element; move it directly under its trace");
        }
        in_event_ = true;
        ++events_;
        event_line_ = tag.line();
    }

    void read_event_attribute(const XesAttribute& tag) {
        remember(keys_, tag.key);
        remember(event_keys_, tag.key);
        for (Wanted& part : activity_) {
            part.offer(tag);
        }
        lifecycle_.offer(tag);
        time_.offer(tag);
        for (Wanted& kept : kept_of_event_) {
            kept.offer(tag);
        }
    }

    [[noreturn]] void refuse_event(const Message& problem) const {
        refuse_log(name_, event_line_, compose("event {} of trace {} {}", events_, traces_, problem));
    }

    void check_event() const {
        for (const Wanted& part : activity_) {
            const bool may_be_absent = activity_.size() > 1 && part.key == lifecycle_.key;
            if (trimmed(part.value).empty() && !may_be_absent) {
                refuse_event(compose("has no activity: it lacks a value for {}; add one, or choose among {} with {}",
                                     quote(part.key), quote_some(event_keys_, choices_listed),
                                     option::activity_column));
            }
            if (part.conflicting || lifecycle_.conflicting) {
                refuse_event(fmt::format("has two values for {}; remove one",
                                         quote(part.conflicting ? part.key : lifecycle_.key)));
            }
        }
    }

    void close_event() {
        in_event_ = false;
        check_event();
        std::string& label = activity_[0].value;
        for (const Wanted& part : std::span(activity_).subspan(1)) {
            label += '+';
            label += part.value.empty() ? "complete" : part.value;
        }
        const auto time = parse_time(time_.value, time_format_);
        unreadable_times_ += !time && !time_.value.empty() ? 1 : 0;
        builder_.set_line(event_line_);
        builder_.add_event(case_, {.activity = label, .lifecycle = lifecycle_.value, .time = time});
        for (std::size_t column = 0; column < kept_of_event_.size(); ++column) {
            if (kept_of_trace_[column].value.empty()) {
                builder_.set_attribute(case_, column, kept_of_event_[column].value);
            }
            kept_of_event_[column].clear();
        }
        std::ranges::for_each(activity_, &Wanted::clear);
        lifecycle_.clear();
        time_.clear();
    }

    const std::string& name_;
    const LogOptions& options_;
    LogBuilder& builder_;
    TimeFormat time_format_;
    Wanted case_id_;
    std::vector<Wanted> activity_;  ///< Joined with '+'.
    Wanted lifecycle_;
    Wanted time_;
    std::vector<Wanted> kept_of_trace_;
    std::vector<Wanted> kept_of_event_;
    std::map<std::string, std::string> classifiers_;
    std::set<std::string> global_keys_;
    std::vector<std::string> keys_;  ///< A sample, for messages.
    std::vector<std::string> event_keys_;
    CaseHandle case_{};
    bool in_trace_ = false;
    bool in_event_ = false;
    std::size_t traces_ = 0;
    std::size_t events_ = 0;  ///< Of the current trace.
    std::size_t event_line_ = 0;
    std::size_t stray_events_ = 0;
    std::size_t unreadable_times_ = 0;
};

}  // namespace

void read_xes(TextFile& text, const LogOptions& options, LogBuilder& builder) {
    const std::string& name = text.origin().name;
    // HTML is seldom well-formed, so the parser may give up before it reaches the root.
    if (root_element_name(text.start()) == "html") {
        refuse_log(name, 0,
                   "this is an HTML page, not an XES log; it may have been saved in place of a download, so fetch the "
                   "file itself");
    }
    XesReader reader(name, options, builder);
    stream_xml(text.bytes(), text.origin(), text.encoding(),
               {std::bind_front(&XesReader::open, &reader), std::bind_front(&XesReader::close, &reader)});
    reader.finish();
}

}  // namespace blindfit
