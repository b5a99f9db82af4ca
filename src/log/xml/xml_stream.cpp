#include "log/xml/xml_stream.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <exception>
#include <new>

#include "core/option.hpp"
#include "core/text.hpp"
#include "input/scan.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

class XmlStream final : public XmlPosition {
public:
    XmlStream(const std::string& name, XmlHandler& handler) : name_(name), handler_(handler) {
        if (!expat_) {
            throw std::bad_alloc();
        }
        XML_SetUserData(expat_.get(), this);
        XML_SetElementHandler(expat_.get(), callback<&XmlStream::open>, callback<&XmlStream::close>);
        if (handler.wants_text()) {
            XML_SetCharacterDataHandler(expat_.get(), callback<&XmlStream::text>);
        }
        XML_SetStartDoctypeDeclHandler(expat_.get(), callback<&XmlStream::doctype>);
    }

    void read(PeekedSource& source) {
        // The file's own declaration has served to decode it. Without "standalone", expat would drop unknown
        // entities in silence from a document that names a DTD.
        const std::size_t declaration = xml_declaration_size(source.start());
        unseen_lines_ = count_line_ends(source.start().substr(0, declaration));
        source.skip(declaration);
        feed(R"(<?xml version="1.0" standalone="yes"?>)");
        for (auto piece = source.next(); !piece.empty(); piece = source.next()) {
            feed(piece);
            if (handler_.has_enough()) {
                return;
            }
        }
        feed({}, true);
    }

private:
    /// Exceptions must not pass through expat's C frames.
    template <auto Method, typename... Arguments>
    static void callback(void* data, Arguments... arguments) {
        auto& self = *static_cast<XmlStream*>(data);
        try {
            if (!self.failure_) {
                (self.*Method)(arguments...);
            }
        } catch (...) {
            self.failure_ = std::current_exception();
            XML_StopParser(self.expat_.get(), XML_FALSE);
        }
    }

    [[nodiscard]] std::size_t line() const override { return XML_GetCurrentLineNumber(expat_.get()) + unseen_lines_; }

    void feed(std::string_view piece, bool last = false) {
        fed_ += static_cast<XML_Index>(piece.size());
        const XML_Status status = XML_Parse(expat_.get(), piece.data(), static_cast<int>(piece.size()), last ? 1 : 0);
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        if (status != XML_STATUS_OK) {
            refuse_syntax(last);
        }
        parsed_ = std::max(parsed_, XML_GetCurrentByteIndex(expat_.get()));
        if (static_cast<std::size_t>(fed_ - parsed_) > log_limits::field_bytes) {
            refuse_log(name_, line(),
                       fmt::format("a tag or comment is longer than the limit of {} MiB; look for a missing quote",
                                   log_limits::field_bytes / log_limits::mebibyte),
                       ErrorCode::limit_exceeded);
        }
    }

    [[noreturn]] void refuse_syntax(bool at_end) const {
        const XML_Error code = XML_GetErrorCode(expat_.get());
        if (at_end && (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN ||
                       code == XML_ERROR_PARTIAL_CHAR || code == XML_ERROR_UNCLOSED_CDATA_SECTION)) {
            refuse_log(name_, line(), "the XML ends early: the file is cut short; download or export it again");
        }
        int offset = 0;
        int size = 0;
        const char* context = XML_GetInputContext(expat_.get(), &offset, &size);
        const std::string_view rest =
            context != nullptr ? std::string_view(context + offset, static_cast<std::size_t>(size - offset)) : "";
        const std::string near = quote(rest.substr(0, std::min<std::size_t>(rest.find_first_of("\r\n"), 30)));
        if (find_invalid_utf8(rest.substr(0, 4)) == 0) {
            refuse_log(
                name_, line(),
                compose("the text at {} is not valid UTF-8; name the file's encoding with {}, such as windows-1252",
                        near, option::encoding));
        }
        refuse_log(name_, line(),
                   fmt::format("broken XML at {}: {}; mend the file or export it again", near, XML_ErrorString(code)));
    }

    void open(const char* name, const char** attributes) {
        if (++depth_ > log_limits::xml_depth) {
            refuse_log(name_, line(),
                       fmt::format("elements are nested deeper than the limit of {}; export the log without its "
                                   "nested attributes",
                                   log_limits::xml_depth),
                       ErrorCode::limit_exceeded);
        }
        handler_.open(XmlTag(name, attributes, *this));
    }

    void text(const char* characters, int size) { handler_.text({characters, static_cast<std::size_t>(size)}); }

    void close(const char* /*name*/) {
        --depth_;
        handler_.close();
    }

    void doctype(const char* /*name*/, const char* /*system_id*/, const char* /*public_id*/, int has_declarations) {
        if (has_declarations != 0) {
            refuse_log(name_, line(), "a DOCTYPE with declarations of its own is not read; remove it");
        }
    }

    const std::string& name_;
    XmlHandler& handler_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_{XML_ParserCreate("UTF-8"), XML_ParserFree};
    std::exception_ptr failure_;
    std::size_t depth_ = 0;
    std::size_t unseen_lines_ = 0;  ///< Line ends in the file's own declaration.
    XML_Index fed_ = 0;
    XML_Index parsed_ = 0;
};

}  // namespace

void stream_xml(PeekedSource& text, const std::string& name, XmlHandler& handler) {
    XmlStream(name, handler).read(text);
}

}  // namespace blindfit
