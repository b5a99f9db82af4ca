#include "input/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <span>
#include <utility>

#include "core/option.hpp"
#include "core/text.hpp"
#include "input/scan.hpp"

namespace blindfit {
namespace {

using namespace std::string_view_literals;

struct Signature {
    std::string_view bytes;
    std::string_view meaning;
    std::string_view advice_for_log = "give an event log in XES, CSV or .xlsx";
    std::string_view advice_for_model = "export the model as PNML, BPMN 2.0 or PTML";
};

constexpr std::array<Signature, 5> byte_order_marks{{{"\xef\xbb\xbf", "UTF-8"},
                                                     {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                     {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                     {"\xff\xfe", "UTF-16LE"},
                                                     {"\xfe\xff", "UTF-16BE"}}};

constexpr std::array<Signature, 14> binary_files{{
    {"PK\x03\x04", "a ZIP archive or an Excel workbook", "unpack it, or save the sheet as CSV",
     "unpack it and give the model that it holds"},
    {"\xd0\xcf\x11\xe0", "an Excel workbook in the old .xls format, or one with a password",
     "save it as .xlsx with no password, or as CSV"},
    {"\x1f\x8b", "gzip data inside gzip data", "unpack it once with gunzip", "unpack it once with gunzip"},
    {"BZh91AY", "bzip2 data", "unpack it first", "unpack it first"},
    {"\xfd\x37zXZ", "xz data", "unpack it first", "unpack it first"},
    {"\x28\xb5\x2f\xfd", "Zstandard data", "unpack it first", "unpack it first"},
    {"7z\xbc\xaf", "a 7-Zip archive", "unpack it first", "unpack it first"},
    {"Rar!\x1a", "a RAR archive", "unpack it first", "unpack it first"},
    {"PAR1\x15", "a Parquet file", "export it as CSV, or give its path to blindfit.check in Python"},
    {"ARROW1\0"sv, "an Arrow or Feather file", "export it as CSV"},
    {"SQLite format 3", "an SQLite database", "export the events as CSV"},
    {"%PDF-", "a PDF document"},
    {"\x89PNG\r\n\x1a", "a picture"},
    {"\xff\xd8\xff", "a picture"},
}};

/// An encoding's name in lower case and without punctuation, which people place as they please: "Latin_1" is "latin1".
std::string encoding_key(std::string_view encoding) {
    std::string key = ascii_lower(encoding);
    std::erase_if(key, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return key;
}

[[noreturn]] void refuse_byte(const Origin& origin, std::size_t line, std::uint64_t offset, std::string_view encoding) {
    origin.refuse(line, compose("byte {} is not valid {}; name the file's encoding {}, or save it as UTF-8", offset + 1,
                                printable(encoding),
                                origin.is_model() ? "in its XML declaration" : compose("with {}", option::encoding)));
}

iconv_t open_converter(const Origin& origin, const std::string& encoding) {
    const std::string key = encoding_key(encoding);
    // After a slash come iconv's own options, such as one that drops bad bytes in silence.
    if (!key.empty() && encoding.find('/') == std::string::npos) {
        for (const char* spelling : {encoding.c_str(), key == "macroman" ? "MACINTOSH" : key.c_str()}) {
            if (iconv_t handle = iconv_open("UTF-8", spelling); reinterpret_cast<std::intptr_t>(handle) != -1) {
                return handle;
            }
        }
    }
    origin.refuse(
        0,
        compose("the encoding {} is unknown; {} a name such as utf-8, utf-16, windows-1252 or iso-8859-2",
                quote(encoding), origin.is_model() ? "give the XML declaration" : compose("give {}", option::encoding)),
        origin.is_model() ? ErrorCode::invalid_model : ErrorCode::invalid_usage);
}

class ConvertedSource final : public Source {
public:
    ConvertedSource(Source& bytes, const Origin& origin, std::string encoding)
        : bytes_(bytes), origin_(origin), encoding_(std::move(encoding)), handle_(open_converter(origin, encoding_)) {}
    ~ConvertedSource() override { iconv_close(handle_); }

    std::string_view next() override {
        text_.clear();
        for (bool more = true; more && text_.empty();) {
            const std::string_view piece = bytes_.next();
            convert(piece);
            more = !piece.empty();
        }
        return text_;
    }

private:
    /// A character that is split between pieces waits for the next; an empty piece is the end.
    void convert(std::string_view piece) {
        pending_ += piece;
        char* from = pending_.data();
        std::size_t left = pending_.size();
        // Some encodings hold a letter back, in case an accent follows. A call with no input releases it.
        char** input = piece.empty() && left == 0 ? nullptr : &from;
        int cause = E2BIG;
        while (cause == E2BIG) {
            std::size_t room = 2 * left + 16;
            text_.resize(text_.size() + room);
            char* to = text_.data() + text_.size() - room;
            cause = iconv(handle_, input, &left, &to, &room) == static_cast<std::size_t>(-1) ? errno : 0;
            text_.resize(text_.size() - room);
        }
        line_ += count_line_ends(text_) - (after_return_ && text_.starts_with('\n') ? 1 : 0);
        after_return_ = text_.ends_with('\r');
        offset_ += pending_.size() - left;
        pending_.erase(0, pending_.size() - left);
        if (left > 0 && (cause == EILSEQ || piece.empty())) {
            refuse_byte(origin_, line_, offset_, encoding_);
        }
    }

    Source& bytes_;
    const Origin& origin_;
    std::string encoding_;
    iconv_t handle_;
    std::string pending_;
    std::string text_;
    std::size_t line_ = 1;
    bool after_return_ = false;
    std::uint64_t offset_ = 0;
};

/// UTF-16 with no mark shows in the zero bytes of its first two characters, or of an opening '<'.
std::optional<std::string> unmarked_utf16(std::string_view start) {
    const bool alternate = start.size() >= 4 && (start[0] == 0) != (start[1] == 0) &&
                           (start[0] == 0) == (start[2] == 0) && (start[1] == 0) == (start[3] == 0);
    if (!alternate && !start.starts_with("<\0"sv) && !start.starts_with("\0<"sv)) {
        return std::nullopt;
    }
    return start[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::optional<std::string> declared_encoding(std::string_view start) {
    const std::string_view declaration = start.substr(0, xml_declaration_size(start));
    const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (open == std::string_view::npos) {
        return std::nullopt;
    }
    const std::string_view value =
        declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1);
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says; .NET writes such files.
    return value.empty() || encoding_key(value).starts_with("utf16") ? "UTF-8" : std::string(value);
}

bool is_utf8_name(std::string_view encoding) {
    return encoding_key(encoding) == "utf8" || encoding_key(encoding) == "utf8sig";
}

bool has_non_ascii(std::string_view text) {
    return std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; });
}

/// Text in a single-byte encoding is hardly ever valid UTF-8 by chance.
bool looks_like_utf8(std::string_view start) {
    start = start.substr(0, start.rfind('>'));  // It may end inside a character.
    return has_non_ascii(start) && !find_invalid_utf8(start);
}

const Signature* find_signature(std::span<const Signature> signatures, std::string_view start) {
    const auto found = std::ranges::find_if(signatures, [&](const Signature& s) { return start.starts_with(s.bytes); });
    return found == signatures.end() ? nullptr : &*found;
}

}  // namespace

DecodedText::DecodedText(Source& bytes, const Origin& origin, const std::optional<std::string>& encoding)
    : origin_(origin), bytes_(bytes) {
    if (!origin_.is_model() && looks_like_ocel(bytes_.start())) {
        origin_.refuse(0, ocel_refusal);
    }
    if (const Signature* binary = find_signature(binary_files, bytes_.start())) {
        origin_.refuse(0, fmt::format("this is {}; {}", binary->meaning,
                                      origin_.is_model() ? binary->advice_for_model : binary->advice_for_log));
    }
    choose_encoding(encoding);
    if (encoding_ && !is_utf8_name(*encoding_)) {
        converted_ = std::make_unique<ConvertedSource>(bytes_, origin_, *encoding_);
    }
    text_.emplace(converted_ ? *converted_ : bytes_);
    // A log may be too large to be searched first; a model's zero bytes are found by read_whole.
    if (!origin_.is_model() && text_->start().substr(0, 4096).find('\0') != std::string_view::npos) {
        origin_.refuse(0, compose("it holds zero bytes, so it is binary data or damaged text; give an event log in XES "
                                  "or CSV, or name its {}",
                                  option::encoding));
    }
}

void DecodedText::choose_encoding(const std::optional<std::string>& given) {
    const std::string_view start = bytes_.start();
    if (const Signature* mark = find_signature(byte_order_marks, start)) {
        encoding_ = mark->meaning;
        bytes_.skip(mark->bytes.size());
        if (given && !encoding_key(*encoding_).starts_with(encoding_key(*given))) {
            notes_.push_back({Note::Level::warning, compose("{} was not used: the file's byte-order mark says {}",
                                                            option::encoding, *encoding_)});
        }
    } else if (given) {
        encoding_ = given;
    } else if (const auto wide = unmarked_utf16(start)) {
        encoding_ = wide;
        if (!origin_.is_model()) {
            notes_.push_back({Note::Level::note, compose("read as {}; change that with {}", *wide, option::encoding)});
        }
    } else {
        encoding_ = declared_encoding(start);
        if (encoding_ && !is_utf8_name(*encoding_) && looks_like_utf8(start)) {
            notes_.push_back(
                {Note::Level::warning,
                 compose("read as {}, as it declares, but its bytes look like UTF-8; if {}", printable(*encoding_),
                         origin_.is_model() ? "labels are garbled, correct the XML declaration"
                                            : compose("names are garbled, give {}", option::encoding.with("utf-8")))});
        }
    }
}

bool DecodedText::is_markup() const {
    return trimmed(text_->start()).starts_with('<');
}

std::string DecodedText::read_whole(std::uint64_t max_bytes) {
    std::string text = join_pieces(*text_, origin_, max_bytes);
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
        origin_.refuse(line_at(text, zero), "a zero byte stands in the text: the file is damaged; export it again");
    }
    const auto invalid = find_invalid_utf8(text);
    if (!invalid) {
        return text;
    }
    if (encoding_ || origin_.is_model()) {
        refuse_byte(origin_, line_at(text, *invalid), *invalid, encoding_.value_or("UTF-8"));
    }
    const bool mixed = has_non_ascii({text.data(), *invalid});
    notes_.push_back({mixed ? Note::Level::warning : Note::Level::note,
                      compose("line {} is not valid UTF-8{}, so the file was read as Windows-1252; change that with {}",
                              line_at(text, *invalid), mixed ? " though earlier lines are" : "", option::encoding)});
    MemorySource bytes(text);
    ConvertedSource converted(bytes, origin_, "Windows-1252");
    return join_pieces(converted, origin_, std::numeric_limits<std::uint64_t>::max());
}

}  // namespace blindfit
