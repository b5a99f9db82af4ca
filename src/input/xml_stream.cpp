#include "input/xml_stream.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <exception>
#include <map>
#include <new>

#include "core/text.hpp"
#include "input/encoding.hpp"
#include "input/scan.hpp"

namespace blindfit {
namespace {

constexpr std::size_t max_xml_depth = 100;
constexpr XML_Index max_tag_bytes = 16 << 20;  // In a log; a model is small as a whole.

/// Describes to expat, from iconv, an encoding other than its own UTF-8, UTF-16, ISO-8859-1 and ASCII.
class CodePage {
public:
    CodePage(std::string name, const Origin& origin, XML_Encoding& info) : name_(std::move(name)), origin_(origin) {
        for (std::size_t byte = 0; byte < sizes_.size(); ++byte) {
            // The encodings with longer characters all allow A1 after a first byte.
            std::string bytes(1, static_cast<char>(byte));
            while (bytes.size() < 4 && to_utf8(bytes, name_, origin_).ends_in_character) {
                bytes += '\xa1';
            }
            sizes_[byte] = bytes.size();
            info.map[byte] = bytes.size() == 1 ? character_at(bytes.data()) : -static_cast<int>(bytes.size());
        }
        info.data = this;
        info.convert = [](void* self, const char* bytes) noexcept {
            return static_cast<CodePage*>(self)->character_at(bytes);
        };
    }

private:
    /// -1 unless the bytes are one character.
    int character_at(const char* bytes) {
        const auto [known, is_new] = characters_.try_emplace({bytes, sizes_[static_cast<unsigned char>(*bytes)]}, -1);
        if (is_new) {
            const auto [text, used, ignored] = to_utf8(known->first, name_, origin_);
            const auto* units = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
            if (used < known->first.size() ||
                utf8proc_iterate(units, std::ssize(text), &known->second) != std::ssize(text)) {
                known->second = -1;
            }
        }
        return known->second;
    }

    std::string name_;
    const Origin& origin_;
    std::array<std::size_t, 256> sizes_{};  ///< Of a character, by its first byte.
    std::map<std::string, int> characters_;
};

class XmlStream {
public:
    XmlStream(const Origin& origin, const std::optional<std::string>& encoding, const XmlHandlers& handlers)
        : origin_(origin),
          encoding_(encoding),
          handlers_(handlers),
          expat_(XML_ParserCreate(encoding ? encoding->c_str() : nullptr), XML_ParserFree) {
        if (!expat_) {
            throw std::bad_alloc();
        }
        XML_SetUserData(expat_.get(), this);
        XML_SetXmlDeclHandler(expat_.get(), callback<&XmlStream::declaration>);
        XML_SetStartDoctypeDeclHandler(expat_.get(), callback<&XmlStream::doctype>);
        XML_SetSkippedEntityHandler(expat_.get(), callback<&XmlStream::skipped_entity>);
        XML_SetElementHandler(expat_.get(), callback<&XmlStream::open>, callback<&XmlStream::close>);
        if (handlers.text) {
            XML_SetCharacterDataHandler(expat_.get(), callback<&XmlStream::text>);
        }
        const auto describe = [](void* self, const char* name, XML_Encoding* info) -> int {
            callback<&XmlStream::unknown_encoding>(self, name, info);
            return static_cast<XmlStream*>(self)->code_page_ ? XML_STATUS_OK : XML_STATUS_ERROR;
        };
        XML_SetUnknownEncodingHandler(expat_.get(), describe, this);
    }

    void read(Source& bytes) {
        std::string_view piece = bytes.next();
        // Editors leave blank lines above the declaration, where XML allows none.
        if (trimmed(piece).starts_with("<?xml")) {
            skipped_ = piece.substr(0, piece.find('<'));
            skipped_lines_ = count_line_ends(skipped_);
            piece.remove_prefix(skipped_.size());
        }
        // expat lacks this name, and a CodePage has no characters above U+FFFF.
        const std::string declaration(piece.substr(0, piece.starts_with("<?xml") ? piece.find('>') : 0));
        if (ascii_lower(encoding_.value_or(declaration)).find("utf8") != std::string::npos) {
            XML_SetEncoding(expat_.get(), "UTF-8");
        }
        for (; !piece.empty(); piece = bytes.next()) {
            feed(piece);
            if (handlers_.has_enough && handlers_.has_enough()) {
                return;
            }
        }
        feed({});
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

    /// An empty piece is the end.
    void feed(std::string_view piece) {
        fed_ += static_cast<XML_Index>(piece.size());
        const auto status =
            XML_Parse(expat_.get(), piece.data(), static_cast<int>(piece.size()), piece.empty() ? 1 : 0);
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        if (status != XML_STATUS_OK) {
            refuse_syntax(XML_GetErrorCode(expat_.get()));
        }
        parsed_ = std::max(parsed_, XML_GetCurrentByteIndex(expat_.get()));
        if (fed_ - parsed_ > max_tag_bytes && !origin_.is_model()) {
            origin_.refuse(line_(),
                           fmt::format("a tag or comment is longer than the limit of {} MiB; look for a missing quote",
                                       max_tag_bytes >> 20),
                           ErrorCode::limit_exceeded);
        }
    }

    [[noreturn]] void refuse_syntax(XML_Error code) const {
        const std::string encoding = encoding_.value_or("UTF-8");
        if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN || code == XML_ERROR_PARTIAL_CHAR ||
            code == XML_ERROR_UNCLOSED_CDATA_SECTION) {
            origin_.refuse(line_(), "the XML ends early: the file is cut short; download or export it again");
        }
        if (code == XML_ERROR_UNKNOWN_ENCODING || code == XML_ERROR_INCORRECT_ENCODING) {
            origin_.refuse(line_(), fmt::format("the XML cannot be read as {}; save it as UTF-8, and declare it so",
                                                quote(encoding)));
        }
        int offset = 0;
        int size = 0;
        const char* context = XML_GetInputContext(expat_.get(), &offset, &size);
        const std::string_view bytes = context != nullptr ? std::string_view(context + offset, context + size) : "";
        const std::string rest = to_utf8(bytes.substr(0, 60), encoding, origin_).text;
        if (rest.empty() && !bytes.empty()) {
            refuse_byte(origin_, line_(), skipped_.size() + XML_GetCurrentByteIndex(expat_.get()), encoding);
        }
        if (rest.starts_with('\0')) {
            origin_.refuse(line_(), "a zero byte stands in the text: the file is damaged; export it again");
        }
        if (code == XML_ERROR_DUPLICATE_ATTRIBUTE) {
            origin_.refuse(line_(), fmt::format("the attribute {} is given twice; remove one",
                                                quote(trimmed(rest.substr(0, rest.find('='))))));
        }
        refuse_at(rest, code);
    }

    [[noreturn]] void refuse_at(std::string_view rest, XML_Error code) const {
        const std::string problem = code == XML_ERROR_UNDEFINED_ENTITY
                                        ? "entities are never expanded; write the character itself, or &amp; for '&'"
                                    : code == XML_ERROR_JUNK_AFTER_DOC_ELEMENT
                                        ? "there is content outside the root element; keep one XML document to a file"
                                        : fmt::format("{}; mend the file or export it again", XML_ErrorString(code));
        const std::string_view near = rest.substr(0, std::min<std::size_t>(rest.find_first_of("\r\n"), 30));
        origin_.refuse(line_(), fmt::format("broken XML at {}: {}", quote(near), problem));
    }

    void declaration(const char* /*version*/, const char* encoding, int /*standalone*/) {
        if (!encoding_ && encoding != nullptr) {
            encoding_ = encoding;
        }
    }

    void unknown_encoding(const char* name, XML_Encoding* info) { code_page_.emplace(name, origin_, *info); }

    void doctype(const char* /*name*/, const char* system_id, const char* /*public_id*/, int has_declarations) {
        if (has_declarations != 0) {
            origin_.refuse(
                line_(),
                "a DOCTYPE with declarations of its own is not read, and entities are never expanded; remove it");
        }
        names_dtd_ = system_id != nullptr;
    }

    void skipped_entity(const char* name, int /*is_parameter*/) {
        refuse_at(fmt::format("&{};", name), XML_ERROR_UNDEFINED_ENTITY);
    }

    /// Where a document names a DTD, expat drops an unknown entity from an attribute without telling any handler.
    void refuse_entities_in_tag() {
        tag_.clear();
        XML_SetDefaultHandlerExpand(expat_.get(), callback<&XmlStream::add_to_tag>);
        XML_DefaultCurrent(expat_.get());
        XML_SetDefaultHandlerExpand(expat_.get(), nullptr);
        for (std::size_t at = tag_.find('&'); at != std::string::npos; at = tag_.find('&', at + 1)) {
            const std::string_view rest = std::string_view(tag_).substr(at);
            if (std::ranges::none_of(std::array{"&#", "&amp;", "&lt;", "&gt;", "&quot;", "&apos;"},
                                     [&](const char* known) { return rest.starts_with(known); })) {
                refuse_at(rest, XML_ERROR_UNDEFINED_ENTITY);
            }
        }
    }

    void add_to_tag(const char* characters, int size) { tag_.append(characters, characters + size); }

    void open(const char* name, const char** attributes) {
        if (++depth_ > max_xml_depth) {
            origin_.refuse(
                line_(),
                origin_.is_model()
                    ? fmt::format("elements are nested more than {} deep, the limit; flatten the model", max_xml_depth)
                    : fmt::format("elements are nested deeper than the limit of {}; export the log without its "
                                  "nested attributes",
                                  max_xml_depth),
                ErrorCode::limit_exceeded);
        }
        handlers_.open({name, attributes, depth_, line_});
        if (names_dtd_) {
            refuse_entities_in_tag();
        }
    }

    void text(const char* characters, int size) { handlers_.text({characters, characters + size}); }

    void close(const char* /*name*/) {
        if (handlers_.close) {
            handlers_.close(depth_);
        }
        --depth_;
    }

    const Origin& origin_;
    std::optional<std::string> encoding_;  ///< The one in use, for messages.
    const XmlHandlers& handlers_;
    std::optional<CodePage> code_page_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_;
    std::function<std::size_t()> line_ = [this] { return XML_GetCurrentLineNumber(expat_.get()) + skipped_lines_; };
    std::exception_ptr failure_;
    std::string skipped_;  ///< White space before the declaration.
    std::size_t skipped_lines_ = 0;
    std::size_t depth_ = 0;
    bool names_dtd_ = false;
    std::string tag_;  ///< As it is written.
    XML_Index fed_ = 0;
    XML_Index parsed_ = 0;
};

}  // namespace

void stream_xml(Source& bytes, const Origin& origin, const std::optional<std::string>& encoding,
                const XmlHandlers& handlers) {
    XmlStream(origin, encoding, handlers).read(bytes);
}

}  // namespace blindfit
