#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "log/xes/xml_stream.hpp"

namespace blindfit {

/// A fast path beside expat for the plain XML that nearly all traces are written in: names of lower-case letters, no
/// attributes but key="..." and value="...", no references but the five named ones, and only white space between
/// tags. It accepts only what is well-formed and judges nothing: anything else is left for expat.
class TraceScanner {
public:
    /// If `text` opens with one whole plain element, reports it to `handler` and moves `text` and `line` past it.
    /// If not, it changes nothing and gives false.
    bool read_element(std::string_view& text, std::size_t& line, XmlHandler& handler);

private:
    bool take(std::string_view literal);
    bool skip_space();
    bool read_value(std::string_view& value);
    bool replace_references(std::string_view& value);
    bool read_start_tag();
    bool read_end_tag();

    struct Step {
        XmlTag tag;
        std::size_t closes = 0;  ///< How many elements end before the next one starts.
    };

    const char* at_ = nullptr;
    const char* end_ = nullptr;
    std::size_t line_ = 0;
    std::vector<Step> steps_;
    std::vector<std::string_view> open_names_;
    std::deque<std::string> decoded_values_;
};

}  // namespace blindfit
