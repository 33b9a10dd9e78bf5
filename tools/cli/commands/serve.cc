#include <malloc.h>

#include <csignal>
#include <ctime>

#include "services/core/log.h"
#include "services/grpc/server.h"
#include "services/service.h"
#include "services/web/certificates.h"
#include "services/web/http_server.h"
#include "services/web/site.h"
#include "tools/cli/inputs.h"
#include "tools/cli/output/output.h"

namespace reprise::cli::commands {
namespace {

// Blocks the signals that the server waits for, in this thread and in all that it starts.
sigset_t BlockServerSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, signal);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  return signals;
}

std::chrono::milliseconds Milliseconds(double seconds) {
  return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

class ServeCommand : public Command {
 public:
  void Declare(flags::Flags& flags) override {
    flags.AllowEnvironmentAndFile();
    flags
        .Text({"--db", "DIR|URL",
               "The folder or the postgresql:// URL of the index, which is made if there is none"},
              index_.database.path)
        .Required();
    flags.Add({"--listen", "HOST:PORT",
               "The address for gRPC; port 0 takes a free one, which the log names (default: "
               "127.0.0.1:50051)"},
              [this](const std::string& text) -> absl::Status {
                ASSIGN_OR_RETURN(grpc_address_, services::contract::Address::Parse(text));
                return absl::OkStatus();
              });
    flags.Add({"--http", "HOST:PORT",
               "The address for the web page, the JSON API and metrics (default: none)"},
              [this](const std::string& text) -> absl::Status {
                ASSIGN_OR_RETURN(http_address_, services::contract::Address::Parse(text));
                return absl::OkStatus();
              });
    flags.Text({"--backup-dir", "DIR",
                "The only folder that backup calls write under (default: they are refused)"},
               service_.handlers.backup_folder);

    flags.Section("Access");
    flags.Text({"--tokens", "FILE",
                "Require bearer tokens, listed as lines of NAME TOKEN read:COLLECTION... SIGHUP "
                "reads it again"},
               tokens_file_);
    flags.Text({"--tls-cert", "FILE", "Serve TLS with this certificate chain, in PEM"},
               certificate_file_);
    flags.Text({"--tls-key", "FILE", "Its key"}, key_file_);
    flags.Text(
        {"--tls-client-ca", "FILE", "Require client certificates signed by these authorities"},
        client_authorities_file_);
    flags.Texts({"--http-host", "NAME",
                 "A name that browsers reach --http by, besides its own and the certificate's"},
                http_hosts_);
    flags.Switch("--insecure", "Allow listening beyond loopback without both TLS and tokens",
                 insecure_);

    flags.Section("Limits");
    flags.Threads(admission_.threads);
    flags.Count({"--max-waiting", "N", "Calls of one kind that may wait for a turn (default: 128)"},
                0, 1000, admission_.max_waiting);
    flags.Seconds(
        {"--request-timeout", "TIME", "How long to wait for a request that is due (default: 30s)"},
        request_seconds_);
    flags.Seconds({"--idle-timeout", "TIME",
                   "How long a gRPC stream or connection may be idle (default: 10m)"},
                  idle_seconds_);
    flags.Bytes({"--cache-size", "SIZE", "Memory for the blocks of the index (default: 256M)"},
                index_.database.cache_bytes);
    flags.Count({"--table-size", "N",
                 "Postings held in memory before they are flushed to a segment (default: 2000000)"},
                100, 100'000'000, index_.collections.postings.memtable_size);
    DeclareReadLimits(flags, service_.handlers.read);

    flags.Section("Options");
    flags.Seconds(
        {"--drain-timeout", "TIME", "How long calls may run on after SIGTERM (default: 20s)"},
        drain_seconds_);
    flags.Choice(
        {"--log-level", "LEVEL", "debug (every query too), info (the default), warning or error"},
        kLevels, log_level_);
  }

  absl::Status Validate() override {
    if (index_.database.path.empty()) return absl::InvalidArgumentError("--db is empty");
    if (certificate_file_.empty() != key_file_.empty() ||
        (!client_authorities_file_.empty() && key_file_.empty())) {
      return absl::InvalidArgumentError("TLS needs both --tls-cert and --tls-key");
    }
    for (const double seconds : {request_seconds_, idle_seconds_}) {
      if (seconds < 1 || seconds > 20 * 86400) {
        return absl::InvalidArgumentError("--request-timeout and --idle-timeout go from 1s to 20d");
      }
    }
    for (const std::string& host : http_hosts_) {
      if (host.empty() || host.find_first_of(":/ ") != std::string::npos) {
        return absl::InvalidArgumentError(
            "--http-host takes a name without a scheme or port, such as reprise.example.org");
      }
    }
    if (http_address_.has_value()) RETURN_IF_ERROR(CheckExposure(*http_address_));
    return CheckExposure(grpc_address_);
  }

  absl::StatusOr<Exit> Run() override {
    const sigset_t signals = BlockServerSignals();
    services::core::SetLogLevel(static_cast<services::core::LogLevel>(
        std::ranges::find(kLevels, log_level_) - kLevels.begin()));
    ASSIGN_OR_RETURN(const std::optional<services::core::ServerTls> tls, ReadTls());
    ASSIGN_OR_RETURN(std::unique_ptr<engine::Index> index, engine::Index::Open(index_));
    service_.admission = admission_;
    services::Service service(std::move(index), service_);
    RETURN_IF_ERROR(LoadTokens(service));
    const services::core::Timeouts timeouts{.request = Milliseconds(request_seconds_),
                                            .idle = Milliseconds(idle_seconds_)};
    ASSIGN_OR_RETURN(const std::unique_ptr<services::rpc::GrpcServer> grpc,
                     services::rpc::GrpcServer::Start(service, {grpc_address_, tls, timeouts}));
    std::unique_ptr<services::web::HttpHandler> site;
    std::unique_ptr<services::web::HttpServer> http;
    if (http_address_.has_value()) {
      site = services::web::MakeSite(service, {*http_address_, tls, timeouts}, http_hosts_);
      ASSIGN_OR_RETURN(http,
                       services::web::HttpServer::Start(*site, {*http_address_, tls, timeouts}));
    }
    Announce("grpc", grpc->address().ToString());
    if (http != nullptr) Announce("http", http->address().ToString());

    AwaitEnd(signals, service, *grpc);
    services::core::Log(services::core::LogLevel::kInfo, "draining");
    Drain(*grpc, std::move(http));
    RETURN_IF_ERROR(service.Flush(/*wait_for_compaction=*/false));
    services::core::Log(services::core::LogLevel::kInfo, "stopped");
    return Exit::kDone;
  }

 private:
  // In the order of LogLevel.
  static inline const std::vector<std::string> kLevels = {"debug", "info", "warning", "error"};

  absl::Status CheckExposure(const services::contract::Address& address) const {
    if (address.IsLoopback() || insecure_ || (!key_file_.empty() && !tokens_file_.empty())) {
      return absl::OkStatus();
    }
    return absl::InvalidArgumentError(
        absl::StrCat("other machines can reach ", address.ToString(),
                     "; give --tls-cert, --tls-key and --tokens, or --insecure to do without"));
  }

  absl::StatusOr<std::optional<services::core::ServerTls>> ReadTls() const {
    if (key_file_.empty()) return std::nullopt;
    services::core::ServerTls tls;
    ASSIGN_OR_RETURN(tls.certificate, ReadSmallFile(certificate_file_));
    ASSIGN_OR_RETURN(tls.key, ReadSmallFile(key_file_));
    RETURN_IF_ERROR(base::At(certificate_file_ + " and " + key_file_,
                             services::web::CheckKeyPair(tls.certificate, tls.key)));
    if (!client_authorities_file_.empty()) {
      ASSIGN_OR_RETURN(tls.client_authorities, ReadSmallFile(client_authorities_file_));
    }
    return tls;
  }

  absl::Status LoadTokens(services::Service& service) const {
    if (tokens_file_.empty()) return absl::OkStatus();
    ASSIGN_OR_RETURN(const std::string text, ReadSmallFile(tokens_file_));
    ASSIGN_OR_RETURN(services::core::Tokens tokens,
                     services::core::Tokens::Parse(text, tokens_file_));
    service.SetTokens(std::move(tokens));
    return absl::OkStatus();
  }

  static void Announce(const std::string& protocol, const std::string& address) {
    services::core::Log(services::core::LogLevel::kInfo, "listening",
                        {{"protocol", protocol}, {"address", address}});
  }

  // Both get the same time, side by side. `http` may be null.
  void Drain(services::rpc::GrpcServer& grpc,
             std::unique_ptr<services::web::HttpServer> http) const {
    const std::chrono::seconds grace(static_cast<int64_t>(drain_seconds_));
    const auto deadline = std::chrono::steady_clock::now() + grace;
    if (http != nullptr) http->StopAccepting();
    grpc.Drain(grace);
    if (http != nullptr) http->AwaitIdle(deadline);
  }

  // Does maintenance until a signal ends the server.
  void AwaitEnd(const sigset_t& signals, services::Service& service,
                services::rpc::GrpcServer& grpc) const {
    bool writable = true;
    uint64_t ticks = 0;
    for (const timespec tick{.tv_nsec = 500'000'000};;) {
      const int signal = sigtimedwait(&signals, nullptr, &tick);
      if (signal == SIGINT || signal == SIGTERM) return;
      if (signal == SIGHUP) {
        const absl::Status loaded = LoadTokens(service);
        services::core::Log(
            loaded.ok() ? services::core::LogLevel::kInfo : services::core::LogLevel::kError,
            loaded.ok() ? "tokens read" : "old tokens kept", {{"error", base::Message(loaded)}});
      }
      service.Maintain();
      // Each thread's heap would otherwise stay as large as its largest call ever made it.
      if (++ticks % 10 == 0) malloc_trim(0);
      const absl::Status health = service.Health();
      grpc.SetHealth(!service.Unreachable(), health.ok());
      if (std::exchange(writable, health.ok()) == health.ok()) continue;
      if (!writable) {
        services::core::Log(services::core::LogLevel::kError,
                            absl::IsDataLoss(health) ? "index damaged" : "writing stopped",
                            {{"error", base::Message(health)}});
      }
    }
  }

  engine::IndexOptions index_{.collections = {.postings = {.merge_on_open = true}}, .create = true};
  services::ServiceOptions service_;
  services::core::AdmissionOptions admission_;
  services::contract::Address grpc_address_{"127.0.0.1", 50051};
  std::optional<services::contract::Address> http_address_;
  std::vector<std::string> http_hosts_;
  std::string tokens_file_;
  std::string certificate_file_;
  std::string key_file_;
  std::string client_authorities_file_;
  bool insecure_ = false;
  double request_seconds_ = 30;
  double idle_seconds_ = 600;
  double drain_seconds_ = 20;
  std::string log_level_ = "info";
};

}  // namespace

CommandInfo DescribeServe() {
  return {"serve",
          "Serve an index over gRPC, and on a web page",
          "The log goes to standard error as JSON Lines. SIGTERM or Ctrl-C lets the calls under "
          "way finish, then stops.",
          {"reprise serve --db my-index --http 127.0.0.1:8080",
           "reprise serve --db my-index --listen 0.0.0.0:50051 --tls-cert cert.pem --tls-key "
           "key.pem --tokens tokens.txt"},
          Make<ServeCommand>};
}

}  // namespace reprise::cli::commands
