#include "input/source.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <new>

namespace blindfit {
namespace {

class GzipSource final : public Source {
public:
    GzipSource(Source& packed, const Origin& origin) : packed_(packed), origin_(origin) {
        constexpr int gzip_wrapper = 16;
        if (inflateInit2(&stream_, gzip_wrapper + MAX_WBITS) != Z_OK) {
            throw std::bad_alloc();
        }
    }
    ~GzipSource() override { inflateEnd(&stream_); }

    std::string_view next() override {
        std::size_t size = 0;
        while (size == 0 && find_input()) {
            size = inflate_some();
        }
        unpacked_bytes_ += size;
        origin_.require_expansion(packed_bytes_, unpacked_bytes_, "gzip", "unpack it with gunzip first");
        return {buffer_.data(), size};
    }

private:
    /// False at the proper end of the data. Zeros after a member are padding, as gunzip has it.
    bool find_input() {
        while (true) {
            while (!in_member_ && pending_.starts_with('\0')) {
                pending_.remove_prefix(1);
            }
            if (!pending_.empty()) {
                return true;
            }
            pending_ = packed_.next();
            if (pending_.empty() && in_member_) {
                origin_.refuse(0, "the gzip data ends early: the file is cut short; download or copy it again");
            }
            if (pending_.empty()) {
                return false;
            }
        }
    }

    std::size_t inflate_some() {
        stream_.next_in = reinterpret_cast<const Bytef*>(pending_.data());
        stream_.avail_in = static_cast<uInt>(pending_.size());
        stream_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
        stream_.avail_out = static_cast<uInt>(buffer_.size());
        const int status = inflate(&stream_, Z_NO_FLUSH);
        const std::size_t used = pending_.size() - stream_.avail_in;
        pending_.remove_prefix(used);
        packed_bytes_ += used;
        if (status != Z_OK && status != Z_STREAM_END) {
            origin_.refuse(0, fmt::format("the gzip data is damaged near byte {} ({}); download or copy the file again",
                                          packed_bytes_, stream_.msg != nullptr ? stream_.msg : zError(status)));
        }
        const std::size_t size = buffer_.size() - stream_.avail_out;
        in_member_ = status != Z_STREAM_END;
        if (!in_member_) {
            inflateReset(&stream_);
        }
        return size;
    }

    Source& packed_;
    const Origin& origin_;
    z_stream stream_{};
    std::string_view pending_;
    std::string buffer_ = std::string(piece_bytes, '\0');
    bool in_member_ = false;
    std::uint64_t packed_bytes_ = 0;
    std::uint64_t unpacked_bytes_ = 0;
};

}  // namespace

std::unique_ptr<Source> gunzip(Source& packed, const Origin& origin) {
    return std::make_unique<GzipSource>(packed, origin);
}

}  // namespace blindfit
