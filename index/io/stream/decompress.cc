#include "index/io/stream/decompress.h"

#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <span>

namespace reprise::io::stream {
namespace {

using namespace std::string_view_literals;  // NOLINT(google-build-using-namespace)

enum class Progress { kMore, kStreamEnd, kDamaged, kNeedsMoreMemory };

// The largest window, 2 GiB, as `zstd --long=31` makes it. Memory is used only as far as it fills.
constexpr int kMaxWindowLog = 31;

// A codec's Step() takes bytes from the front of `in` and fills the front of `out`, and shortens
// both. The libraries' states point to themselves, so a codec never moves.
class Codec {
 public:
  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;
  virtual Progress Step(std::string_view& in, std::span<char>& out) = 0;
};

// One step of a library in the manner of zlib.
template <typename Stream, typename Run>
Progress StepStream(Stream& stream, std::string_view& in, std::span<char>& out, int more, int end,
                    Run run) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = in.size();
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = out.size();
  const int result = run();
  // On some damaged input ISA-L counts more bytes as taken than it was given.
  if (stream.avail_in > in.size() || stream.avail_out > out.size()) return Progress::kDamaged;
  in.remove_prefix(in.size() - stream.avail_in);
  out = out.last(stream.avail_out);
  if (result == end) return Progress::kStreamEnd;
  return result == more ? Progress::kMore : Progress::kDamaged;
}

class GzipCodec final : public Codec {
 public:
  GzipCodec() {
    isal_inflate_init(&stream_);
    isal_gzip_header_init(&header_);
  }
  Progress Step(std::string_view& in, std::span<char>& out) override {
    return StepStream(stream_, in, out, kGoesOn, kEnded, [this] { return Inflate(); });
  }

 private:
  static constexpr int kGoesOn = 0;
  static constexpr int kEnded = 1;
  static constexpr int kFailed = 2;

  int Inflate() {
    // ISA-L could read the header by itself, but not one that arrives in parts.
    if (in_header_) {
      const int result = isal_read_gzip_header(&stream_, &header_);
      if (result != ISAL_DECOMP_OK) return result == ISAL_END_INPUT ? kGoesOn : kFailed;
      in_header_ = false;
      stream_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    }
    if (isal_inflate(&stream_) != ISAL_DECOMP_OK) return kFailed;
    return stream_.block_state == ISAL_BLOCK_FINISH ? kEnded : kGoesOn;
  }

  inflate_state stream_{};
  isal_gzip_header header_{};
  bool in_header_ = true;
};

class Bzip2Codec final : public Codec {
 public:
  Bzip2Codec() { BZ2_bzDecompressInit(&stream_, 0, 0); }
  ~Bzip2Codec() override { BZ2_bzDecompressEnd(&stream_); }
  Progress Step(std::string_view& in, std::span<char>& out) override {
    return StepStream(stream_, in, out, BZ_OK, BZ_STREAM_END,
                      [&] { return BZ2_bzDecompress(&stream_); });
  }

 private:
  bz_stream stream_{};
};

class XzCodec final : public Codec {
 public:
  XzCodec() : ready_(lzma_stream_decoder(&stream_, kMemoryLimit, 0) == LZMA_OK) {}
  ~XzCodec() override { lzma_end(&stream_); }
  Progress Step(std::string_view& in, std::span<char>& out) override {
    if (!ready_) return Progress::kNeedsMoreMemory;
    lzma_ret result = LZMA_OK;
    const Progress progress = StepStream(stream_, in, out, LZMA_OK, LZMA_STREAM_END,
                                         [&] { return result = lzma_code(&stream_, LZMA_RUN); });
    return result == LZMA_MEM_ERROR || result == LZMA_MEMLIMIT_ERROR ? Progress::kNeedsMoreMemory
                                                                     : progress;
  }

 private:
  static constexpr uint64_t kMemoryLimit = uint64_t{1} << kMaxWindowLog;
  lzma_stream stream_{};
  bool ready_;
};

class ZstdCodec final : public Codec {
 public:
  ZstdCodec() {
    if (context_ != nullptr) ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, kMaxWindowLog);
  }
  ~ZstdCodec() override { ZSTD_freeDCtx(context_); }
  Progress Step(std::string_view& in, std::span<char>& out) override {
    if (context_ == nullptr) return Progress::kNeedsMoreMemory;
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const size_t result = ZSTD_decompressStream(context_, &to, &from);
    in.remove_prefix(from.pos);
    out = out.subspan(to.pos);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(result);
    if (error == ZSTD_error_memory_allocation ||
        error == ZSTD_error_frameParameter_windowTooLarge) {
      return Progress::kNeedsMoreMemory;
    }
    if (error != ZSTD_error_no_error) return Progress::kDamaged;
    return result == 0 ? Progress::kStreamEnd : Progress::kMore;
  }

 private:
  ZSTD_DCtx* context_ = ZSTD_createDCtx();
};

enum class Compression { kNone, kGzip, kZstd, kXz, kBzip2 };
constexpr size_t kMagicBytes = 10;

Compression CompressionOf(std::string_view head) {
  if (head.starts_with("\x1f\x8b\x08")) return Compression::kGzip;
  if (head.starts_with("\x28\xb5\x2f\xfd")) return Compression::kZstd;
  if (head.starts_with("\xfd\x37zXZ\0"sv)) return Compression::kXz;
  if (head.size() < kMagicBytes) return Compression::kNone;
  // A skippable frame, which parallel zstd writes first.
  if ((head[0] & 0xF0) == 0x50 && head.substr(1, 3) == "\x2a\x4d\x18") return Compression::kZstd;
  if (head.starts_with("BZh") && (head.substr(4, 6) == "1AY&SY" || head[4] == '\x17')) {
    return Compression::kBzip2;
  }
  return Compression::kNone;
}

std::unique_ptr<Codec> MakeCodec(Compression compression) {
  switch (compression) {
    case Compression::kGzip:
      return std::make_unique<GzipCodec>();
    case Compression::kZstd:
      return std::make_unique<ZstdCodec>();
    case Compression::kXz:
      return std::make_unique<XzCodec>();
    case Compression::kBzip2:
      return std::make_unique<Bzip2Codec>();
    case Compression::kNone:
      break;
  }
  return nullptr;
}

class Decompressor final : public ByteSource {
 public:
  Decompressor(std::unique_ptr<PeekableSource> source, absl::Status& damage)
      : source_(std::move(source)), damage_(damage) {}

  absl::StatusOr<size_t> Read(char* out, size_t size) override {
    size = std::min<size_t>(size, 1 << 30);  // The libraries count in 32 bits.
    std::span<char> room(out, size);
    while (room.size() == size && status_.ok() && (codec_ || StartStream())) Step(room);
    if (room.size() == size) RETURN_IF_ERROR(status_);
    return size - room.size();
  }

 private:
  static constexpr size_t kPieceBytes = 128 << 10;

  bool StartStream() {
    // Tape blocks and xz pad with zeros.
    while (source_->Peek(1) == "\0"sv) {
      const std::string_view piece = source_->Peek(4096);
      source_->Skip(std::min(piece.find_first_not_of('\0'), piece.size()));
    }
    const std::string_view head = source_->Peek(kMagicBytes);
    codec_ = MakeCodec(CompressionOf(head));
    if (!codec_) status_ = head.empty() ? source_->status() : Fault("followed by other data");
    return codec_ != nullptr;
  }

  void Step(std::span<char>& room) {
    std::string_view in = source_->Peeked();
    if (in.empty()) in = source_->Peek(kPieceBytes);
    const size_t had = in.size();
    const size_t had_room = room.size();
    const Progress progress = codec_->Step(in, room);
    source_->Skip(had - in.size());
    if (progress == Progress::kStreamEnd) {
      codec_.reset();
    } else if (had == 0 && room.size() == had_room) {
      status_ = source_->status().ok() ? Fault("cut off") : source_->status();
    } else if (progress == Progress::kDamaged) {
      status_ = Fault("damaged, so nothing in it is used");
      damage_.Update(status_);
    } else if (progress == Progress::kNeedsMoreMemory) {
      status_ = absl::InvalidArgumentError(
          "unpacking it needs more memory than is free, or a window of more than 2 GiB; unpack it "
          "first");
    }
  }

  static absl::Status Fault(const char* how) {
    return absl::InvalidArgumentError(
        absl::StrCat("the compressed data is ", how, "; copy or compress the file again"));
  }

  std::unique_ptr<PeekableSource> source_;
  absl::Status& damage_;
  std::unique_ptr<Codec> codec_;  // Null between streams.
  absl::Status status_;
};

}  // namespace

bool IsCompressed(std::string_view head) { return CompressionOf(head) != Compression::kNone; }

std::unique_ptr<ByteSource> Decompress(std::unique_ptr<PeekableSource> source,
                                       absl::Status& damage) {
  return std::make_unique<Decompressor>(std::move(source), damage);
}

}  // namespace reprise::io::stream
