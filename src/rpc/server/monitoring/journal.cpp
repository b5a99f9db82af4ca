#include "rpc/server/monitoring/journal.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "core/text.hpp"
#include "json/writer.hpp"

namespace blindfit::rpc {
namespace {

/// The rest of a line that its pattern opens.
std::string json_members(std::string_view event, const Journal::Fields& fields) {
    JsonObject object;
    object.add("event", event);
    for (const auto& [name, value] : fields) {
        if (const auto* number = std::get_if<std::uint64_t>(&value)) {
            object.add(name, *number);
        } else if (const auto& text = std::get<std::string>(value); !text.empty()) {
            object.add(name, printable(text));
        }
    }
    return object.finish().text.substr(1);
}

}  // namespace

Journal::Journal(bool quiet)
    : logger_(std::make_shared<spdlog::logger>("blindfit", std::make_shared<spdlog::sinks::stderr_sink_mt>())) {
    logger_->set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v)", spdlog::pattern_time_type::utc);
    logger_->set_level(quiet ? spdlog::level::warn : spdlog::level::info);
}

void Journal::info(std::string_view event, const Fields& fields) const {
    logger_->log(spdlog::level::info, spdlog::string_view_t(json_members(event, fields)));
}

void Journal::warn(std::string_view event, const Fields& fields) const {
    logger_->log(spdlog::level::warn, spdlog::string_view_t(json_members(event, fields)));
}

void Journal::error(std::string_view event, const Fields& fields) const {
    logger_->log(spdlog::level::err, spdlog::string_view_t(json_members(event, fields)));
}

void Journal::record(const CallRecord& call) const {
    Fields fields{{"outcome", std::string(call.outcome())},
                  {"door", std::string(call.door)},
                  {"peer", call.peer},
                  {"client", call.client},
                  {"model", call.model},
                  {"engine", call.engine},
                  {"method", call.method},
                  {"reason", call.reason},
                  {"fault", call.fault},
                  {"milliseconds", static_cast<std::uint64_t>(call.seconds * 1000)}};
    if (call.lanes > 0) {
        fields.insert(fields.end(), {{"lanes", call.lanes},
                                     {"steps", call.steps},
                                     {"lanes_spent", call.lanes_spent},
                                     {"bytes_received", call.bytes_received},
                                     {"bytes_sent", call.bytes_sent}});
    }
    const auto level = !call.fault.empty()         ? spdlog::level::err
                       : call.status == Status::ok ? spdlog::level::info
                                                   : spdlog::level::warn;
    logger_->log(level, spdlog::string_view_t(json_members(call.call, fields)));
}

}  // namespace blindfit::rpc
