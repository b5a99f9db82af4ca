#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "log/read_log.hpp"

namespace blindfit {

inline EventLog read_log(const std::string& path, const LogOptions& options = {}) {
    return read_log_files(std::vector<File>{{path}}, options);
}

inline EventLog parse_log(std::string_view content, const std::string& name, const LogOptions& options = {}) {
    return read_log_files(std::vector<File>{{name, std::string(content)}}, options);
}

}  // namespace blindfit
