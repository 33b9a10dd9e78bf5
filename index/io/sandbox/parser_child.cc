#include "index/io/sandbox/parser_child.h"

#include <malloc.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cstring>
#include <new>

#include "index/io/formats/archive.h"
#include "index/io/parsers/parsers.h"
#include "index/io/sandbox/channel.h"
#include "index/io/sandbox/sandbox.h"

namespace reprise::io::sandbox {
namespace {

constexpr double kSecondsPerPage = 0.1;
// Each page or picture that goes to OCR may take this many times as long as parsing a file.
constexpr double kOcrTimeFactor = 3;

// The file, fetched from the parent as it is needed.
class ParentSource final : public stream::ByteSource {
 public:
  ParentSource(int socket, std::optional<uint64_t> size) : socket_(socket), size_(size) {}

  absl::StatusOr<size_t> Read(char* out, size_t size) override {
    if (offset_ < piece_offset_ || offset_ >= piece_offset_ + piece_.size()) {
      if (size_ && offset_ >= *size_) return 0;
      SendPacket(socket_, {.kind = PacketKind::kNeedInput, .number = offset_});
      std::optional<Packet> answer = ReceivePacket(socket_, nullptr);
      if (!answer) _exit(0);
      piece_ = std::move(answer->bytes);
      piece_offset_ = offset_;
    }
    const size_t count = piece_.copy(out, size, offset_ - piece_offset_);
    offset_ += count;
    return count;
  }
  std::optional<uint64_t> size() const override { return size_; }
  void Seek(uint64_t offset) override { offset_ = offset; }

 private:
  int socket_;
  std::optional<uint64_t> size_;
  uint64_t offset_ = 0;
  std::string piece_;
  uint64_t piece_offset_ = 0;
};

// The timer counts processor time, so a busy machine does not make a good file fail.
void SetTimeLeft(double seconds) {
  const auto micros = static_cast<int64_t>(std::clamp(seconds, 1e-3, 1e8) * 1e6);
  const itimerval timer{.it_value = {.tv_sec = micros / 1'000'000, .tv_usec = micros % 1'000'000}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

// Time that is not used is not saved up beyond `most`.
void AddTime(double seconds, double most) {
  itimerval timer{};
  getitimer(ITIMER_PROF, &timer);
  const double left = static_cast<double>(timer.it_value.tv_sec) +
                      1e-6 * static_cast<double>(timer.it_value.tv_usec);
  SetTimeLeft(std::max(left, std::min(left + seconds, most)));
}

void SetSoftLimit(int resource, uint64_t value) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min<rlim_t>(value, limit.rlim_max);
  setrlimit(resource, &limit);
}

// The limit is on top of what the process holds at its start: with a sanitizer that is terabytes.
uint64_t DataBytesAtStart() {
  static const uint64_t bytes = [] {
    auto file = stream::OpenFileSource("/proc/self/status", nullptr);
    const std::string status = file.ok() ? stream::ReadAll(**file, 1 << 20).value_or("") : "";
    const size_t at = status.find("VmData:");
    return at == std::string::npos ? 0 : std::strtoull(&status[at + 7], nullptr, 10) << 10;
  }();
  return bytes;
}

class ParserChild {
 public:
  explicit ParserChild(int socket) : socket_(socket) {}

  absl::StatusOr<Packet> Answer(const Packet& request) {
    if (request.kind == PacketKind::kOpen) {
      std::memcpy(&job_, request.bytes.data(), sizeof(job_));
      SetSoftLimit(RLIMIT_DATA, DataBytesAtStart() + job_.max_memory_bytes);
    }
    SetTimeLeft(job_.seconds);
    if (request.kind == PacketKind::kOpen) return Open();
    return request.kind == PacketKind::kNextMember ? NextMember() : ReadMember();
  }

 private:
  absl::StatusOr<Packet> Open() {
    archive_.reset();
    source_.emplace(socket_, job_.size);
    ocr::Recognizer recognizer(
        {.mode = job_.ocr_mode, .language = job_.ocr_language, .max_pages = job_.ocr_max_pages},
        [this](uint32_t number, uint32_t total) {
          SetTimeLeft(kOcrTimeFactor * job_.seconds);
          SendPacket(socket_,
                     {.kind = PacketKind::kProgress, .number = uint64_t{number} << 32 | total});
        });
    const parsers::ParseContext context{
        .max_file_bytes = job_.max_file_bytes,
        .encoding = job_.encoding,
        .extension = job_.extension,
        .recognizer = recognizer,
        .page_done = [this] { AddTime(kSecondsPerPage, job_.seconds); }};
    ASSIGN_OR_RETURN(std::optional<formats::Extract> extract,
                     parsers::Parse(job_.format, *source_, context));
    if (extract) {
      return Packet{.kind = PacketKind::kExtract, .bytes = EncodeExtract(*std::move(extract))};
    }
    archive_.emplace(*source_, job_.format == Format::kZip);
    return Packet{.kind = PacketKind::kIsArchive};
  }

  absl::StatusOr<Packet> NextMember() {
    ASSIGN_OR_RETURN(const std::optional<formats::Archive::Member> member, archive_->Next());
    if (!member) return Packet{.kind = PacketKind::kEnd};
    refusal_ = member->refusal;
    return Packet{.kind = PacketKind::kMember, .number = member->size, .bytes = member->name};
  }

  absl::StatusOr<Packet> ReadMember() {
    RETURN_IF_ERROR(refusal_);
    Packet data{.kind = PacketKind::kData, .bytes = std::string(128 << 10, '\0')};
    ASSIGN_OR_RETURN(const size_t count, archive_->Read(data.bytes.data(), data.bytes.size()));
    data.bytes.resize(count);
    return data;
  }

  int socket_;
  ParseJob job_;
  std::optional<ParentSource> source_;
  std::optional<formats::Archive> archive_;
  absl::Status refusal_;  // Of the current member.
};

}  // namespace

void ServeParser(int socket) {
  prctl(PR_SET_NAME, "reprise-parser");
  SetSoftLimit(RLIMIT_CORE, 0);
  std::setlocale(LC_CTYPE, "C.UTF-8");  // libarchive gives names in the locale's encoding.
  std::set_new_handler([] { _exit(kParserOutOfMemory); });
  DataBytesAtStart();
  EnterSandbox();
  ParserChild child(socket);
  SendPacket(socket, {.kind = PacketKind::kReady});
  while (const std::optional<Packet> request = ReceivePacket(socket, nullptr)) {
    absl::StatusOr<Packet> answer;
    try {
      answer = child.Answer(*request);
    } catch (const std::bad_alloc&) {
      _exit(kParserOutOfMemory);
    }
    if (!answer.ok()) {
      answer = Packet{.kind = PacketKind::kError, .bytes = base::Message(answer.status())};
    }
    if (!SendPacket(socket, *answer)) break;
    if (request->kind == PacketKind::kOpen) malloc_trim(16 << 20);
  }
  _exit(0);
}

}  // namespace reprise::io::sandbox
