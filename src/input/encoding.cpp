#include "input/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <span>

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

const Signature* find_signature(std::span<const Signature> signatures, std::string_view start) {
    const auto found = std::ranges::find_if(signatures, [&](const Signature& s) { return start.starts_with(s.bytes); });
    return found == signatures.end() ? nullptr : &*found;
}

}  // namespace

Converted to_utf8(std::string_view bytes, const std::string& encoding, const Origin& origin) {
    // Python writes "latin-1" into XML declarations, and iconv lacks that name.
    iconv_t handle = iconv_open("UTF-8", ascii_lower(encoding) == "latin-1" ? "latin1" : encoding.c_str());
    const bool is_open = reinterpret_cast<std::intptr_t>(handle) != -1;
    const std::unique_ptr<void, int (*)(iconv_t)> closer(is_open ? handle : nullptr, iconv_close);
    // No name means the locale's. After a slash come iconv's own options, such as one that drops bad bytes in silence.
    if (!is_open || encoding.empty() || encoding.find('/') != std::string::npos) {
        origin.refuse(
            0,
            compose("the encoding {} is unknown; give {} a name such as utf-8, utf-16, windows-1252 or iso-8859-2",
                    quote(encoding), origin.is_model() ? Message("the XML declaration") : option::encoding),
            origin.is_model() ? ErrorCode::invalid_model : ErrorCode::invalid_usage);
    }
    Converted result;
    char* from = const_cast<char*>(bytes.data());
    std::size_t left = bytes.size();
    const auto convert = [&](char** input) {
        std::array<char, 16384> buffer;
        char* to = buffer.data();
        std::size_t room = buffer.size();
        const int cause = iconv(handle, input, &left, &to, &room) == static_cast<std::size_t>(-1) ? errno : 0;
        result.text.append(buffer.data(), to);
        return cause;
    };
    int cause = E2BIG;
    while (cause == E2BIG) {
        cause = convert(&from);
    }
    result.used = bytes.size() - left;
    result.ends_in_character = cause == EINVAL;
    convert(nullptr);  // Releases a letter that was held back in case an accent followed.
    return result;
}

void refuse_byte(const Origin& origin, std::size_t line, std::uint64_t offset, std::string_view encoding) {
    origin.refuse(line, compose("byte {} is not valid {}; name the file's encoding {}, or save it as UTF-8", offset + 1,
                                printable(encoding),
                                origin.is_model() ? "in its XML declaration" : compose("with {}", option::encoding)));
}

TextFile::TextFile(Source& bytes, const Origin& origin, const std::optional<std::string>& encoding)
    : origin_(origin), bytes_(bytes), encoding_(encoding) {
    if (!origin_.is_model() && looks_like_ocel(bytes_.start())) {
        origin_.refuse(0, ocel_refusal);
    }
    if (const Signature* binary = find_signature(binary_files, bytes_.start())) {
        origin_.refuse(0, fmt::format("this is {}; {}", binary->meaning,
                                      origin_.is_model() ? binary->advice_for_model : binary->advice_for_log));
    }
    if (const Signature* mark = find_signature(byte_order_marks, bytes_.start())) {
        encoding_ = mark->meaning;
        bytes_.skip(mark->bytes.size());
        if (encoding && !ascii_lower(*encoding_).starts_with(ascii_lower(*encoding))) {
            notes_.push_back(
                warning(compose("{} was not used: the file's byte-order mark says {}", option::encoding, *encoding_)));
        }
    }
    start_ = encoding_ ? to_utf8(bytes_.start(), *encoding_, origin_).text : bytes_.start();
}

bool TextFile::is_markup() const {
    // Zeros are passed over, as an XML parser reads UTF-16 that has no mark.
    const std::size_t first = start_.find_first_not_of(" \t\r\n\0"sv);
    return first != std::string::npos && start_[first] == '<';
}

std::string TextFile::read_whole(std::uint64_t max_bytes) {
    std::string text = join_pieces(bytes_, origin_, max_bytes);
    if (const auto invalid = encoding_ ? std::nullopt : find_invalid_utf8(text); invalid && !origin_.is_model()) {
        const bool mixed = std::ranges::any_of(std::span(text).first(*invalid), [](char c) { return (c & 0x80) != 0; });
        notes_.push_back(
            {mixed ? Note::Level::warning : Note::Level::note,
             compose("line {} is not valid UTF-8{}, so the file was read as Windows-1252; change that with {}",
                     line_at(text, *invalid), mixed ? " though earlier lines are" : "", option::encoding)});
        encoding_ = "Windows-1252";
    } else if (invalid) {
        refuse_byte(origin_, line_at(text, *invalid), *invalid, "UTF-8");
    }
    const std::size_t size = text.size();
    Converted decoded = encoding_ ? to_utf8(text, *encoding_, origin_) : Converted{std::move(text), size};
    if (const std::size_t zero = decoded.text.find('\0'); zero != std::string::npos) {
        origin_.refuse(
            line_at(decoded.text, zero),
            compose(
                "a zero byte stands in the text, so it is binary data, damaged, or UTF-16 with no mark; {}",
                origin_.is_model() ? "export it again" : compose("export it again, or name its {}", option::encoding)));
    }
    if (decoded.used < size) {
        refuse_byte(origin_, count_line_ends(decoded.text) + 1, decoded.used, *encoding_);
    }
    return std::move(decoded.text);
}

}  // namespace blindfit
