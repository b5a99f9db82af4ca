#include "engine/bfv/model_owner/reception.hpp"

#include "engine/bfv/common/wire.hpp"

namespace blindfit::bfv {

Uploads Reception::read(ByteView request, const Beat& beat) {
    const ByteView body = open_message(request, {MessageKind::request, beat.number}, beat.request_bytes());
    if (beat.number == 0) {
        const auto public_key = std::make_unique<ring::Ciphertext>();
        read_upload(body.first(upload_bytes()), ring::degree, *public_key);
        covers_.reset();  // Covers from a first request that was refused may be under another key.
        sanitiser_.emplace(*public_key);
        covers_.emplace([this](Cover& cover) { sanitiser_->make_cover(cover); }, downloads_);
    }
    const Layout& layout = beat.piece.layout;
    const ByteView sent = body.last(beat.piece.bytes_up());
    Uploads uploads(beat.piece.uploads());
    crew().for_each(uploads.size(), [&](std::size_t index) {
        ring::Ciphertext upload;
        read_upload(upload_in(sent, index), layout.size, upload);
        uploads[index] = uploads_.take();
        ring::pack(upload, *uploads[index]);
    });
    return uploads;
}

}  // namespace blindfit::bfv
