#include "model/reading/source.hpp"

#define ZLIB_CONST
#include <fmt/format.h>
#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>

#include "core/text.hpp"

namespace blindfit::model {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view gzip_magic = "\x1f\x8b";
constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

void require_small(std::string_view content, const Draft& draft) {
    if (content.size() > max_model_bytes) {
        refuse_other_kinds(content, draft);
        draft.fail(fmt::format("holds more than {} MiB, the limit for a model; check that it is the file you meant",
                               max_model_bytes >> 20),
                   ErrorCode::limit_exceeded);
    }
}

std::string gunzip(std::string_view packed, const Draft& draft) {
    z_stream stream{};
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(packed.size());
    std::string content;
    std::array<char, 1 << 16> buffer{};
    while (true) {
        stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
        stream.avail_out = buffer.size();
        const int status = inflate(&stream, Z_NO_FLUSH);
        content.append(buffer.data(), buffer.size() - stream.avail_out);
        require_small(content, draft);
        if (status == Z_STREAM_END) {
            // Further members may follow, or the zeros that some archivers pad with.
            if (packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string_view::npos) {
                return content;
            }
            inflateReset(&stream);
        } else if (status != Z_OK) {
            draft.fail(fmt::format("the gzip data {}; fetch or compress the file again",
                                   status == Z_BUF_ERROR ? "ends early" : "is damaged"));
        }
    }
}

/// The wide encoding that a byte-order mark or a first '<' shows, if any.
std::string_view wide_encoding(std::string_view content) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> signs{{{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                                                  {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                                                  {"\xff\xfe"sv, "UTF-16LE"},
                                                                                  {"\xfe\xff"sv, "UTF-16BE"},
                                                                                  {"<\0"sv, "UTF-16LE"},
                                                                                  {"\0<"sv, "UTF-16BE"}}};
    const auto* found = std::ranges::find_if(signs, [&](const auto& sign) { return content.starts_with(sign.first); });
    return found == signs.end() ? "" : found->second;
}

std::string_view skip_space(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
}

/// The encoding in the XML declaration; empty if there is none.
std::string_view declared_encoding(std::string_view content) {
    content = skip_space(content);
    const std::string_view declaration = content.starts_with("<?xml") ? content.substr(0, content.find('>')) : "";
    const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (open == std::string_view::npos) {
        return "";
    }
    return declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1);
}

/// The name reaches iconv, so only the stateless families that modelling tools write are let through.
bool is_supported(const std::string& encoding) {
    constexpr std::array families{"ascii", "big5",      "cp125",     "cp437",    "cp850",
                                  "euc-",  "gb",        "iso-8859",  "iso8859",  "koi8-",
                                  "latin", "macintosh", "shift_jis", "us-ascii", "windows-"};
    return encoding.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos &&
           std::ranges::any_of(families, [&](const char* family) { return encoding.starts_with(family); });
}

[[noreturn]] void fail_encoding(const Draft& draft, std::string_view encoding) {
    draft.fail(fmt::format("the encoding {} is not supported; save the file as UTF-8", quote(encoding)));
}

[[noreturn]] void fail_byte(const Draft& draft, std::string_view read, std::size_t offset, std::string_view encoding) {
    draft.fail(
        fmt::format("line {}, byte {}: not valid {}; save the file as UTF-8, or name its true encoding in the "
                    "XML declaration",
                    line_at(read, read.size()), offset + 1, encoding));
}

std::string convert(std::string_view content, std::string_view encoding, const Draft& draft) {
    iconv_t converter = iconv_open("UTF-8", std::string(encoding).c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        fail_encoding(draft, encoding);
    }
    const std::unique_ptr<void, int (*)(iconv_t)> cleanup(converter, iconv_close);
    std::string text(content.size() * 3, '\0');  // No byte grows to more than three.
    char* in = const_cast<char*>(content.data());
    char* out = text.data();
    std::size_t in_left = content.size();
    std::size_t out_left = text.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv(converter, nullptr, nullptr, &out, &out_left);
    text.resize(text.size() - out_left);
    if (in_left > 0) {
        fail_byte(draft, text, content.size() - in_left, encoding);
    }
    return text;
}

std::string to_utf8(std::string_view content, Draft& draft) {
    if (const std::string_view wide = wide_encoding(content); !wide.empty()) {
        return convert(content, wide, draft);
    }
    const std::string_view declared = declared_encoding(content);
    const std::string encoding = ascii_lower(declared);
    const std::optional<std::size_t> invalid = find_invalid_utf8(content);
    // .NET declares UTF-16 in text that it then saves as UTF-8.
    if (encoding.empty() || encoding == "utf-8" || encoding == "utf8" || encoding == "utf-16") {
        if (invalid) {
            refuse_other_kinds(content, draft);
            fail_byte(draft, content.substr(0, *invalid), *invalid, "UTF-8");
        }
        return std::string(content);
    }
    if (!is_supported(encoding)) {
        fail_encoding(draft, declared);
    }
    std::string text = convert(content, declared, draft);
    if (!invalid && text != content) {
        draft.warn(
            fmt::format("read as {}, as it declares, but its bytes look like UTF-8; if labels are garbled, "
                        "correct the XML declaration",
                        declared));
    }
    return text;
}

/// The local name of the first element, in lower case, found without parsing: the text may be cut off or not XML.
std::string first_element(std::string_view text) {
    text = skip_space(text.substr(text.starts_with(utf8_mark) ? utf8_mark.size() : 0));
    while (text.starts_with("<?") || text.starts_with("<!")) {
        if (ascii_lower(text.substr(0, 14)) == "<!doctype html") {
            return "html";
        }
        const std::string_view close = text.starts_with("<!--") ? "-->" : ">";
        const std::size_t end = text.find(close);
        text = end == std::string_view::npos ? "" : skip_space(text.substr(end + close.size()));
    }
    if (!text.starts_with('<')) {
        return "";
    }
    const std::string_view name = text.substr(1, text.find_first_of(" \t\r\n/>") - 1);
    return ascii_lower(name.substr(name.find(':') + 1));
}

}  // namespace

void refuse_other_kinds(std::string_view head, const Draft& draft) {
    const std::string root = first_element(head);
    if (root == "html") {
        draft.fail("this is an HTML page, not a process model; download the raw file, not the page that shows it");
    }
    if (root == "log" || root == "workflowlog") {
        draft.fail(fmt::format("this is an {} event log, not a process model; check that log and model are not swapped",
                               root == "log" ? "XES" : "MXML"));
    }
    if (head.starts_with("PK\x03\x04")) {
        draft.fail("this is a ZIP archive; unpack it and give the model that it holds");
    }
    if (head.starts_with("\x89PNG") || head.starts_with("%PDF") || head.starts_with("\xff\xd8\xff") || root == "svg") {
        draft.fail("this is a picture, not a process model; export the model as PNML, BPMN 2.0 or PTML");
    }
}

std::string decode_source(std::string_view content, Draft& draft) {
    require_small(content, draft);
    std::string text =
        content.starts_with(gzip_magic) ? to_utf8(gunzip(content, draft), draft) : to_utf8(content, draft);
    if (text.starts_with(utf8_mark)) {
        text.erase(0, utf8_mark.size());
    }
    refuse_other_kinds(text, draft);
    if (skip_space(text).empty()) {
        draft.fail("the file is empty; export or download the model again");
    }
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
        draft.fail(fmt::format("line {}: a zero byte, so the file is damaged or not text; export the model again",
                               line_at(text, zero)));
    }
    return text;
}

std::size_t line_at(std::string_view text, std::size_t offset) {
    std::size_t line = 1;
    for (std::size_t i = 0; i < std::min(offset, text.size()); ++i) {
        if (text[i] == '\n' || (text[i] == '\r' && !text.substr(i).starts_with("\r\n"))) {
            ++line;
        }
    }
    return line;
}

}  // namespace blindfit::model
