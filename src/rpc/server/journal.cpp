#include "rpc/server/journal.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/base_sink.h>

#include <cstdio>
#include <mutex>

#include "core/text.hpp"
#include "json/writer.hpp"

namespace blindfit::rpc {
namespace {

class LineSink final : public spdlog::sinks::base_sink<std::mutex> {
public:
    explicit LineSink(std::function<void(std::string_view)> listener) : listener_(std::move(listener)) {}

private:
    void sink_it_(const spdlog::details::log_msg& message) override {
        spdlog::memory_buf_t line;
        formatter_->format(message, line);
        if (listener_) {
            listener_({line.data(), line.size() - 1});
        } else {
            std::fwrite(line.data(), 1, line.size(), stderr);
        }
    }
    void flush_() override {}

    std::function<void(std::string_view)> listener_;
};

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

Journal::Journal(const ServerOptions& options)
    : logger_(std::make_shared<spdlog::logger>("blindfit", std::make_shared<LineSink>(options.log))) {
    logger_->set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v)", spdlog::pattern_time_type::utc);
    logger_->set_level(options.quiet ? spdlog::level::warn : spdlog::level::info);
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
