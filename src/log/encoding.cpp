#include "log/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "core/text.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

using namespace std::string_view_literals;

struct Signature {
    std::string_view bytes;
    std::string_view meaning;
};

constexpr std::array<Signature, 5> byte_order_marks{{{"\xef\xbb\xbf", "UTF-8"},
                                                     {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                     {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                     {"\xff\xfe", "UTF-16LE"},
                                                     {"\xfe\xff", "UTF-16BE"}}};

constexpr std::array<Signature, 9> binary_files{{
    {"PK\x03\x04", "a ZIP archive or an Excel workbook; unpack it, or save the sheet as CSV"},
    {"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
    {"\x1f\x8b", "gzip data inside gzip data; unpack it once with gunzip"},
    {"BZh91AY", "bzip2 data; unpack it first"},
    {"\xfd\x37zXZ", "xz data; unpack it first"},
    {"\x28\xb5\x2f\xfd", "Zstandard data; unpack it first"},
    {"PAR1\x15", "a Parquet file; export it as CSV"},
    {"SQLite format 3", "an SQLite database; export the events as CSV"},
    {"%PDF-", "a PDF document; give an event log in XES or CSV"},
}};

[[noreturn]] void refuse_byte(const std::string& name, std::size_t line, std::uint64_t offset,
                              std::string_view encoding) {
    refuse_log(name, line,
               fmt::format("byte {} is not valid {}; name the file's encoding with --encoding, or save it as UTF-8",
                           offset + 1, printable(encoding)));
}

class Converter {
public:
    Converter(std::string name, std::string encoding) : name_(std::move(name)), encoding_(std::move(encoding)) {
        const std::string key = fold_name(encoding_);
        const char* known_as = key == "latin1" ? "ISO-8859-1" : key == "macroman" ? "MACINTOSH" : encoding_.c_str();
        // After a slash come iconv's own options, such as one that drops bad bytes in silence.
        const bool plain = !key.empty() && encoding_.find('/') == std::string::npos;
        handle_ = plain ? iconv_open("UTF-8", known_as) : nullptr;
        if (!plain || reinterpret_cast<std::intptr_t>(handle_) == -1) {
            refuse_log(name_, 0,
                       fmt::format("the encoding {} is unknown; give --encoding a name such as utf-8, utf-16, "
                                   "windows-1252 or iso-8859-2",
                                   quote(encoding_)),
                       ErrorCode::invalid_usage);
        }
    }
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;
    ~Converter() { iconv_close(handle_); }

    /// Appends to `text`. A character that is split between pieces waits for the next; an empty piece is the end.
    void convert(std::string_view piece, std::string& text) {
        pending_ += piece;
        char* from = pending_.data();
        std::size_t left = pending_.size();
        const std::size_t old_size = text.size();
        int cause = E2BIG;
        while (left > 0 && cause == E2BIG) {
            std::size_t room = 2 * left + 16;
            text.resize(text.size() + room);
            char* to = text.data() + text.size() - room;
            cause = iconv(handle_, &from, &left, &to, &room) == static_cast<std::size_t>(-1) ? errno : 0;
            text.resize(text.size() - room);
        }
        const std::string_view added = std::string_view(text).substr(old_size);
        line_ += count_line_ends(added) - (after_return_ && added.starts_with('\n') ? 1 : 0);
        after_return_ = added.ends_with('\r');
        offset_ += pending_.size() - left;
        pending_.erase(0, pending_.size() - left);
        if (left > 0 && (cause == EILSEQ || piece.empty())) {
            refuse_byte(name_, line_, offset_, encoding_);
        }
    }

private:
    std::string name_;
    std::string encoding_;
    iconv_t handle_ = nullptr;
    std::string pending_;
    std::size_t line_ = 1;
    bool after_return_ = false;
    std::uint64_t offset_ = 0;
};

class ConvertedSource final : public Source {
public:
    ConvertedSource(Source& bytes, const std::string& name, const std::string& encoding)
        : bytes_(bytes), converter_(name, encoding) {}

    std::string_view next() override {
        text_.clear();
        for (bool more = true; more && text_.empty();) {
            const std::string_view piece = bytes_.next();
            converter_.convert(piece, text_);
            more = !piece.empty();
        }
        return text_;
    }

private:
    Source& bytes_;
    Converter converter_;
    std::string text_;
};

/// UTF-16 with no mark shows in its zero bytes.
std::optional<std::string> unmarked_utf16(std::string_view start) {
    if (start.size() < 4 || (start[0] == 0) == (start[1] == 0) || (start[0] == 0) != (start[2] == 0) ||
        (start[1] == 0) != (start[3] == 0)) {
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
    return fold_name(value).starts_with("utf16") ? "UTF-8" : std::string(value);
}

bool is_utf8_name(std::string_view encoding) {
    return fold_name(encoding) == "utf8" || fold_name(encoding) == "utf8sig";
}

bool has_non_ascii(std::string_view text) {
    return std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; });
}

/// Text in a single-byte encoding is hardly ever valid UTF-8 by chance.
bool looks_like_utf8(std::string_view start) {
    start = start.substr(0, start.rfind('>'));  // It may end inside a character.
    return has_non_ascii(start) && !find_invalid_utf8(start);
}

}  // namespace

DecodedText::DecodedText(Source& bytes, std::string name, const std::optional<std::string>& encoding)
    : name_(std::move(name)), bytes_(bytes) {
    const std::string_view start = bytes_.start();
    const auto opens_file = [&](const Signature& signature) { return start.starts_with(signature.bytes); };
    if (const auto* kind = std::ranges::find_if(binary_files, opens_file); kind != binary_files.end()) {
        refuse_log(name_, 0, fmt::format("this is {}", kind->meaning));
    }
    if (const auto* mark = std::ranges::find_if(byte_order_marks, opens_file); mark != byte_order_marks.end()) {
        encoding_ = mark->meaning;
        bytes_.skip(mark->bytes.size());
        if (encoding && !fold_name(*encoding_).starts_with(fold_name(*encoding))) {
            notes_.push_back({Note::Level::warning,
                              fmt::format("--encoding was not used: the file's byte-order mark says {}", *encoding_)});
        }
    } else if (encoding) {
        encoding_ = encoding;
    } else if (const auto wide = unmarked_utf16(start)) {
        encoding_ = wide;
        notes_.push_back({Note::Level::note, fmt::format("read as {}; change that with --encoding", *wide)});
    } else {
        encoding_ = declared_encoding(start);
        if (encoding_ && !is_utf8_name(*encoding_) && looks_like_utf8(start)) {
            notes_.push_back({Note::Level::warning,
                              fmt::format("read as {}, as it declares, but its bytes look like UTF-8; if names are "
                                          "garbled, give --encoding utf-8",
                                          printable(*encoding_))});
        }
    }
    if (encoding_ && !is_utf8_name(*encoding_)) {
        converted_ = std::make_unique<ConvertedSource>(bytes_, name_, *encoding_);
    }
    text_.emplace(converted_ ? *converted_ : bytes_);
    if (text_->start().substr(0, 4096).find('\0') != std::string_view::npos) {
        refuse_log(name_, 0,
                   "it holds zero bytes, so it is binary data or damaged text; give an event log in XES or CSV, or "
                   "name its --encoding");
    }
}

bool DecodedText::is_markup() const {
    return trimmed(text_->start()).starts_with('<');
}

std::string DecodedText::read_whole(std::uint64_t max_bytes) {
    std::string text = read_all(*text_, name_, max_bytes);
    const auto line_at = [&](std::size_t at) { return 1 + count_line_ends(std::string_view(text).substr(0, at)); };
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
        refuse_log(name_, line_at(zero), "a zero byte stands in the text: the file is damaged; export it again");
    }
    const auto invalid = find_invalid_utf8(text);
    if (!invalid) {
        return text;
    }
    if (encoding_) {
        refuse_byte(name_, line_at(*invalid), *invalid, *encoding_);
    }
    const bool mixed = has_non_ascii({text.data(), *invalid});
    notes_.push_back({mixed ? Note::Level::warning : Note::Level::note,
                      fmt::format("line {} is not valid UTF-8{}, so the file was read as Windows-1252; change that "
                                  "with --encoding",
                                  line_at(*invalid), mixed ? " though earlier lines are" : "")});
    Converter converter(name_, "Windows-1252");
    std::string converted;
    for (std::size_t at = 0; at < text.size(); at += piece_bytes) {
        converter.convert(std::string_view(text).substr(at, piece_bytes), converted);
    }
    return converted;
}

std::size_t xml_declaration_size(std::string_view text) {
    const std::size_t start = std::min(text.find_first_not_of(" \t\r\n"), text.size());
    const std::size_t end = text.find('>', start);
    const bool found =
        text.substr(start).starts_with("<?xml ") && end != std::string_view::npos && text[end - 1] == '?';
    return found ? end + 1 : 0;
}

std::size_t count_line_ends(std::string_view text) {
    auto count = static_cast<std::size_t>(std::ranges::count(text, '\n'));
    for (std::size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1)) {
        count += text.substr(at).starts_with("\r\n") ? 0 : 1;
    }
    return count;
}

std::string_view trimmed(std::string_view text) {
    const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
    while (!text.empty() && is_space(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_space(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

}  // namespace blindfit
