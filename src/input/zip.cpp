#include "input/zip.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <new>
#include <optional>

#include "core/text.hpp"
#include "input/read_ahead.hpp"

namespace blindfit {
namespace {

constexpr zip_int64_t most_zip_members = 100'000;

[[noreturn]] void refuse_member(const Origin& origin, std::string_view member, zip_error_t* error) {
    switch (zip_error_code_zip(error)) {
        case ZIP_ER_NOPASSWD:
        case ZIP_ER_ENCRNOTSUPP:
            origin.refuse(0, fmt::format("{} in the ZIP archive has a password; unpack it first", quote(member)));
        case ZIP_ER_COMPNOTSUPP:
            origin.refuse(0,
                          fmt::format("{} in the ZIP archive is packed by a method that is not read; unpack it first",
                                      quote(member)));
        default:
            origin.refuse(0, fmt::format("the ZIP data of {} is damaged ({}); download or copy the file again",
                                         quote(member), zip_error_strerror(error)));
    }
}

class MemberBytes final : public Source {
public:
    MemberBytes(const Origin& origin, zip_file_t* file, std::string_view name, std::size_t piece_size)
        : origin_(origin), file_(file, zip_fclose), name_(name), buffer_(piece_size, '\0') {}

    std::string_view next() override {
        throw_if_stopped(origin_.stop);
        const zip_int64_t size = zip_fread(file_.get(), buffer_.data(), buffer_.size());
        if (size < 0) {
            refuse_member(origin_, name_, zip_file_get_error(file_.get()));
        }
        return {buffer_.data(), static_cast<std::size_t>(size)};
    }

private:
    const Origin& origin_;
    std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
    std::string name_;
    std::string buffer_;
};

class MemberSource final : public Source {
public:
    MemberSource(ZipArchive& archive, zip_file_t* file, std::string_view name, bool reads_ahead)
        : archive_(archive), bytes_(archive.origin(), file, name, reads_ahead ? piece_bytes / 2 : piece_bytes / 16) {
        if (reads_ahead) {
            ahead_.emplace(bytes_, abandoned_);
        }
    }

    std::string_view next() override {
        const std::string_view piece = ahead_ ? ahead_->next() : bytes_.next();
        archive_.count_unpacked(piece.size());
        return piece;
    }

private:
    ZipArchive& archive_;
    MemberBytes bytes_;
    std::atomic<bool> abandoned_ = false;
    std::optional<ReadAhead> ahead_;
};

/// Gzip inside ZIP would otherwise multiply their limits.
class MemberInput final : public Input {
public:
    MemberInput(ZipArchive& archive, std::unique_ptr<Input> input) : archive_(archive), input_(std::move(input)) {}

    std::string_view next() override {
        const std::uint64_t before = archive_.unpacked_bytes();
        const std::string_view piece = input_->next();
        counted_ += archive_.unpacked_bytes() - before;
        given_ += piece.size();
        archive_.count_unpacked(given_ - std::min(given_, counted_));
        counted_ = std::max(counted_, given_);
        return piece;
    }

    [[nodiscard]] const Origin& origin() const override { return input_->origin(); }
    std::string sha256() override { return input_->sha256(); }

private:
    ZipArchive& archive_;
    std::unique_ptr<Input> input_;
    std::uint64_t counted_ = 0;
    std::uint64_t given_ = 0;
};

}  // namespace

ZipArchive::ZipArchive(std::string content, Origin origin, bool uses_threads)
    : content_(std::move(content)),
      origin_(std::move(origin)),
      uses_threads_(uses_threads),
      archive_(nullptr, zip_discard) {
    zip_source_t* source = zip_source_buffer_create(content_.data(), content_.size(), 0, nullptr);
    if (source == nullptr) {
        throw std::bad_alloc();
    }
    archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!archive_) {
        zip_source_free(source);
        origin_.refuse(0,
                       "this ZIP archive or Excel workbook has no readable table of contents: the file is cut short or "
                       "damaged; download or copy it again");
    }
    const zip_int64_t count = zip_get_num_entries(archive_.get(), 0);
    if (count > most_zip_members) {
        origin_.refuse(0,
                       fmt::format("the ZIP archive holds more than the limit of {} files; unpack it and give the log",
                                   most_zip_members),
                       ErrorCode::limit_exceeded);
    }
    for (zip_int64_t at = 0; at < count; ++at) {
        const char* name = zip_get_name(archive_.get(), static_cast<zip_uint64_t>(at), ZIP_FL_ENC_GUESS);
        std::ranges::replace(names_.emplace_back(name != nullptr ? name : ""), '\\', '/');
        positions_.emplace(ascii_lower(names_.back()), names_.size() - 1);
    }
}

bool ZipArchive::has(std::string_view name) const {
    return positions_.contains(ascii_lower(name));
}

std::unique_ptr<Source> ZipArchive::open(std::string_view name) {
    if (const auto count = positions_.count(ascii_lower(name)); count != 1) {
        origin_.refuse(0, fmt::format("its part {} is {}: the file is damaged; save or export it again", quote(name),
                                      count == 0 ? "missing" : "there twice"));
    }
    const std::size_t position = positions_.find(ascii_lower(name))->second;
    zip_stat_t facts{};
    const bool is_large = zip_stat_index(archive_.get(), position, 0, &facts) == 0 && facts.size > 8 * piece_bytes;
    zip_file_t* file = zip_fopen_index(archive_.get(), position, 0);
    if (file == nullptr) {
        refuse_member(origin_, name, zip_get_error(archive_.get()));
    }
    return std::make_unique<MemberSource>(*this, file, name, uses_threads_ && is_large);
}

std::unique_ptr<Input> ZipArchive::open_file(const std::string& name) {
    const Origin origin{fmt::format("{}({})", origin_.name, name), origin_.kind, origin_.stop};
    return std::make_unique<MemberInput>(*this, open_source(open(name), origin));
}

void ZipArchive::count_unpacked(std::uint64_t bytes) {
    unpacked_bytes_ += bytes;
    origin_.require_expansion(packed_bytes_, unpacked_bytes_, "ZIP", "unpack it, or save the sheet as CSV");
}

}  // namespace blindfit
