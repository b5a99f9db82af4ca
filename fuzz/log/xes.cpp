#include <optional>

#include "log/xes/xml_stream.hpp"
#include "read_and_check.hpp"

namespace blindfit {
namespace {

struct Transcript final : XmlHandler {
    void open(const XmlTag& tag) override {
        text.append(std::to_string(tag.line)).append(tag.name).append(1, '\0');
        text.append(tag.key).append(1, '\0').append(tag.value).append(1, '\0');
    }
    void close() override { text += '\1'; }

    std::string text;
};

std::optional<std::string> transcript_of(std::string_view document, XmlParser parser) {
    try {
        const auto input = open_memory(document, {"log.xes"});
        PeekedSource source(*input);
        Transcript transcript;
        stream_xml(source, "log.xes", transcript, parser);
        return transcript.text;
    } catch (const Error&) {
        return std::nullopt;
    }
}

}  // namespace
}  // namespace blindfit

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    const std::string_view content = as_text({data, size});
    if (content.find('<') == std::string_view::npos) {
        return -1;
    }
    fuzz::read_and_check(content, "log.xes", fuzz::options_for(size));
    fuzz::require(transcript_of(content, XmlParser::fastest) == transcript_of(content, XmlParser::expat_only));
    return 0;
}
