// What the reader and its parser process say to each other. Both are the same program, so the
// encoding is private and may change at any time.

#ifndef REPRISE_INDEX_IO_SANDBOX_CHANNEL_H_
#define REPRISE_INDEX_IO_SANDBOX_CHANNEL_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "index/io/format.h"
#include "index/io/formats/extract.h"

namespace reprise::io::sandbox {

// A new parser sends kReady. Then each request gets one answer, or kError. Before it the parser may
// send any number of kNeedInput and kProgress.
enum class PacketKind : uint8_t {
  kReady,
  kOpen,        // Request; `bytes` is a ParseJob. Answered by kExtract or kIsArchive.
  kNextMember,  // Request. Answered by kMember or kEnd.
  kReadMember,  // Request. Answered by kData, which is empty at the member's end.
  kNeedInput,   // The file's bytes from the offset `number` on. Answered by kData.
  kProgress,    // OCR begins a page: `number` is its number << 32 | their total. Not answered.
  kData,
  kExtract,
  kIsArchive,
  kMember,  // `bytes` is its name, and `number` its size.
  kEnd,
  kError,  // `bytes` is the message.
};

struct Packet {
  PacketKind kind = PacketKind::kEnd;
  uint64_t number = 0;
  std::string bytes;
};

struct ParseJob {
  Format format = Format::kText;
  std::optional<uint64_t> size;  // Known if the parser may seek.
  uint64_t max_file_bytes = 0;
  uint64_t max_memory_bytes = 0;
  double seconds = 0;
  char encoding[64] = {};
  char extension[16] = {};
  OcrMode ocr_mode = OcrMode::kOff;
  uint32_t ocr_max_pages = 0;
  char ocr_language[128] = {};
};

// False if the other side is gone.
bool SendPacket(int socket, const Packet& packet);

// Nothing if the other side is gone or talks nonsense. While it is silent, `keep_waiting`, unless
// null, is asked ten times a second.
std::optional<Packet> ReceivePacket(int socket, const std::function<bool()>& keep_waiting);

std::string EncodeExtract(formats::Extract extract);
// Checks all that a Document promises, as the parser may have been taken over by its input.
std::optional<formats::Extract> DecodeExtract(std::string bytes);

}  // namespace reprise::io::sandbox

#endif  // REPRISE_INDEX_IO_SANDBOX_CHANNEL_H_
