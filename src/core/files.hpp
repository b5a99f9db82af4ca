#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace blindfit {

/// `cause` is a value of errno.
[[nodiscard]] bool means_full_disk(int cause);

/// Reads a whole file, or standard input for "-". Throws Error (io, limit_exceeded).
[[nodiscard]] std::string read_file(const std::string& path, std::size_t max_bytes);

/// As read_file, with no limit. If its first 64 KiB or so are not what is wanted, it gives only those.
[[nodiscard]] std::string read_file_if(const std::string& path, bool (*is_wanted)(std::string_view start));

struct WriteOptions {
    bool secret = false;    ///< Readable by its owner alone (0600).
    bool overwrite = true;  ///< If false, an existing file is an error.
};

/// Writes a file whole or not at all. Devices and pipes are written in place. Throws Error (io).
void write_file(const std::string& path, std::string_view content, const WriteOptions& options = {});

/// Takes the next piece of a text that is too long to be held whole.
using TextSink = std::function<void(std::string_view)>;
using TextProducer = std::function<void(const TextSink&)>;

void write_file(const std::string& path, const TextProducer& produce, const WriteOptions& options = {});

/// Throws the Error (io) that write_file would throw for lack of a folder or a permission, before long work is done.
void require_writable(const std::string& path);

}  // namespace blindfit
