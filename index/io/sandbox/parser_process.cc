#include "index/io/sandbox/parser_process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>

#include "index/base/mutex.h"
#include "index/base/utf8.h"
#include "index/io/sandbox/parser_child.h"

namespace reprise::io::sandbox {
namespace {

constexpr std::string_view kParserProgramName = "reprise-parser";

// The C library passes the arguments of main() to constructors too. The priority puts this one
// before the program's other static objects, which a parser does not need.
__attribute__((constructor(101))) void BecomeParserIfAsked(int argc, char** argv) {
  if (argc == 1 && argv[0] == kParserProgramName) ServeParser(STDIN_FILENO);
}

absl::Status OutOfTime(const ReadOptions& options) {
  return absl::InvalidArgumentError(
      absl::StrCat("parsing took longer than the limit of ", options.parse_seconds,
                   " seconds; save it in another format, or raise --parse-timeout"));
}

uint64_t ParserMemoryBytes(const ReadOptions& options) {
  return 4 * std::clamp(options.max_file_bytes, uint64_t{256} << 20, uint64_t{1} << 40);
}

}  // namespace

class ChildProcess {
 public:
  static absl::StatusOr<std::unique_ptr<ChildProcess>> Start(
      const base::Cancellation& cancellation) {
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0) return StartError(errno);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, sockets[1], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    // A group of its own keeps Ctrl-C from looking like a crash to a parent that winds down.
    posix_spawnattr_t traits;
    posix_spawnattr_init(&traits);
    posix_spawnattr_setflags(
        &traits, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&traits, &signals);
    sigaddset(&signals, SIGPROF);
    posix_spawnattr_setsigdefault(&traits, &signals);

    std::string name(kParserProgramName);
    char* const arguments[] = {name.data(), nullptr};
    pid_t id = 0;
    const int error = posix_spawn(&id, "/proc/self/exe", &files, &traits, arguments, environ);
    posix_spawnattr_destroy(&traits);
    posix_spawn_file_actions_destroy(&files);
    close(sockets[1]);
    auto child = std::make_unique<ChildProcess>(error == 0 ? id : 0, sockets[0]);
    if (error != 0) return StartError(error);
    RETURN_IF_ERROR(child->AwaitReady(cancellation));
    return child;
  }

  ChildProcess(pid_t id, int socket) : id_(id), socket_(socket) {}
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess() {
    Stop();
    close(socket_);
  }

  int socket() const { return socket_; }

  bool IsRunning() {
    if (id_ != 0 && waitpid(id_, nullptr, WNOHANG) != 0) id_ = 0;
    return id_ != 0;
  }

  // Returns how it ended, as waitpid() tells it.
  int Stop() {
    int status = 0;
    if (id_ == 0) return status;
    kill(id_, SIGKILL);
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
  }

 private:
  static absl::Status StartError(const std::string& cause) {
    return absl::UnavailableError("cannot start a parser process: " + cause);
  }
  static absl::Status StartError(int error) {
    return StartError(std::generic_category().message(error));
  }

  // A child can also fail after it was spawned, as when its libraries do not load. It has seen no
  // file by then, so no file is to blame.
  absl::Status AwaitReady(const base::Cancellation& cancellation) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
    absl::Status wanted;
    const std::optional<Packet> greeting = ReceivePacket(socket_, [&] {
      wanted = cancellation.Check();
      return wanted.ok() && std::chrono::steady_clock::now() < deadline;
    });
    if (greeting && greeting->kind == PacketKind::kReady) return absl::OkStatus();
    RETURN_IF_ERROR(wanted);
    const int status = Stop();
    return StartError(WIFEXITED(status)
                          ? absl::StrCat("it exited with status ", WEXITSTATUS(status))
                          : absl::StrCat("it was ended by signal ", WTERMSIG(status)));
  }

  pid_t id_;
  int socket_;
};

namespace {

// Children that wait for work. They exit by themselves when this process does.
class IdleChildren {
 public:
  static IdleChildren& Get() {
    static auto* const idle = new IdleChildren;
    return *idle;
  }

  absl::StatusOr<std::unique_ptr<ChildProcess>> Take(const base::Cancellation& cancellation) {
    for (const base::MutexLock lock(mutex_); !children_.empty();) {
      std::unique_ptr<ChildProcess> child = std::move(children_.back());
      children_.pop_back();
      if (child->IsRunning()) return child;
    }
    return ChildProcess::Start(cancellation);
  }

  void Give(std::unique_ptr<ChildProcess> child) {
    constexpr size_t kMaxIdle = 8;
    const base::MutexLock lock(mutex_);
    if (children_.size() < kMaxIdle) children_.push_back(std::move(child));
  }

 private:
  base::Mutex mutex_;
  std::vector<std::unique_ptr<ChildProcess>> children_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace

ParserProcess::ParserProcess(Input input, const ReadOptions& options)
    : input_(std::move(input)), options_(options) {}

ParserProcess::~ParserProcess() {
  if (child_) IdleChildren::Get().Give(std::move(child_));
}

absl::StatusOr<Packet> ParserProcess::Open() {
  if (input_.format == Format::kZip && !input_.bytes->size()) {
    // A ZIP file lists its members at its end.
    ASSIGN_OR_RETURN(std::string bytes, stream::ReadAll(*input_.bytes, options_.max_file_bytes));
    input_.bytes = std::make_unique<stream::PeekableSource>(stream::StringSource(std::move(bytes)));
  }
  ASSIGN_OR_RETURN(child_, IdleChildren::Get().Take(options_.cancellation));
  ParseJob job{.format = input_.format,
               .size = input_.bytes->size(),
               .max_file_bytes = options_.max_file_bytes,
               .max_memory_bytes = ParserMemoryBytes(options_),
               .seconds = options_.parse_seconds,
               .ocr_mode = options_.ocr.mode,
               .ocr_max_pages = options_.ocr.max_pages};
  options_.ocr.language.copy(job.ocr_language, sizeof(job.ocr_language) - 1);
  Extension(input_.name).copy(job.extension, sizeof(job.extension) - 1);
  options_.encoding.copy(job.encoding, sizeof(job.encoding) - 1);
  return Ask(
      {.kind = PacketKind::kOpen, .bytes = {reinterpret_cast<const char*>(&job), sizeof(job)}});
}

absl::StatusOr<Packet> ParserProcess::Ask(const Packet& request) {
  RETURN_IF_ERROR(failure_);
  // The child times itself. This is for one that is stopped or stuck without using the processor.
  const std::chrono::duration<double> patience(60 * options_.parse_seconds + 1);
  Packet to_send = request;
  while (true) {
    auto start = std::chrono::steady_clock::now();
    const auto keep_waiting = [&] {
      failure_ = options_.cancellation.Check();
      if (std::chrono::steady_clock::now() - start > patience) failure_.Update(OutOfTime(options_));
      return failure_.ok();
    };
    std::optional<Packet> answer;
    if (keep_waiting() && SendPacket(child_->socket(), to_send)) {
      answer = ReceivePacket(child_->socket(), keep_waiting);
    }
    const bool in_ocr = answer && answer->kind == PacketKind::kProgress;
    while (answer && answer->kind == PacketKind::kProgress) {
      if (options_.ocr_progress) {
        options_.ocr_progress(input_.name, answer->number >> 32, answer->number & UINT32_MAX);
      }
      start = std::chrono::steady_clock::now();
      answer = keep_waiting() ? ReceivePacket(child_->socket(), keep_waiting) : std::nullopt;
    }
    if (in_ocr && options_.ocr_progress) options_.ocr_progress(input_.name, 0, 0);
    if (!answer) return Failure();
    if (answer->kind == PacketKind::kNeedInput) {
      to_send = ReadInput(answer->number);
      continue;
    }
    // To the child a fault in the input looked like its end. Members before it are still good.
    const bool last = answer->kind == PacketKind::kError || answer->kind == PacketKind::kExtract ||
                      answer->kind == PacketKind::kEnd;
    if (last) RETURN_IF_ERROR(input_error_);
    if (answer->kind == PacketKind::kError) {
      return absl::InvalidArgumentError(base::RepairUtf8(answer->bytes));
    }
    return *std::move(answer);
  }
}

Packet ParserProcess::ReadInput(uint64_t offset) {
  constexpr size_t kPieceBytes = 64 << 10;
  if (offset != offset_) input_.bytes->Seek(offset);
  Packet data{.kind = PacketKind::kData, .bytes = std::string(input_.bytes->Peek(kPieceBytes))};
  if (data.bytes.empty()) input_error_ = input_.bytes->status();
  input_.bytes->Skip(data.bytes.size());
  offset_ = offset + data.bytes.size();
  return data;
}

absl::Status ParserProcess::Failure() {
  const int status = std::exchange(child_, nullptr)->Stop();
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF) failure_.Update(OutOfTime(options_));
  const std::string memory =
      "its limit of " + stream::SizeText(ParserMemoryBytes(options_)) + " of memory";
  failure_.Update(absl::InvalidArgumentError(
      absl::StrCat(WIFEXITED(status) && WEXITSTATUS(status) == kParserOutOfMemory
                       ? "the parser needed more than " + memory
                       : "the parser crashed on it, or passed " + memory,
                   "; open the file and save it again, or in another format")));
  return failure_;
}

}  // namespace reprise::io::sandbox
