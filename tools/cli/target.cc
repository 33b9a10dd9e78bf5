#include "tools/cli/target.h"

#include <cmath>
#include <cstdlib>

#include "absl/strings/ascii.h"
#include "index/base/database_url.h"
#include "index/collection/limits.h"
#include "index/collection/settings.h"
#include "reprise/client.h"
#include "reprise/v1/query.pb.h"
#include "services/contract/address.h"
#include "services/local_backend.h"
#include "tools/cli/inputs.h"
#include "tools/cli/output/output.h"

namespace reprise::cli {
namespace {

// In postings, of 12 bytes each. A memtable is flushed while the next fills, so at most two are
// held.
constexpr size_t kBulkMemtableSize = 60'000'000;
// With their hash table, these take about 50 bytes each.
constexpr size_t kSearchableMemtableSize = 8'000'000;

}  // namespace

void Target::Declare(flags::Flags& flags, bool with_collection) {
  flags.Threads(threads_);
  flags.Section("Index");
  flags.Text({"--db", "DIR|URL",
              "The folder or the postgresql:// URL of an index, opened in this process"},
             db_);
  flags.Text({"--server", "HOST:PORT", "A running `reprise serve`"}, server_);
  if (with_collection) {
    flags.Text({"--collection", "NAME", "The collection in it (default: default)"}, collection_);
  }
  flags.Section("With --server");
  flags.Text(
      {"--token-file", "FILE", "A file that holds the token (default: the variable REPRISE_TOKEN)"},
      token_file_);
  flags.Switch("--tls", "Use TLS; the next three flags imply it", tls_);
  flags.Text({"--tls-ca", "FILE", "The authorities to trust, in PEM (default: the system's)"},
             authorities_file_);
  flags.Text({"--tls-cert", "FILE", "A client certificate, in PEM"}, certificate_file_);
  flags.Text({"--tls-key", "FILE", "Its key"}, key_file_);
  flags.Switch("--insecure", "Allow sending a token to another machine without TLS", insecure_);
  flags.Seconds({"--timeout", "TIME",
                 "Give up on a call, or on a batch of a load, after this long (default: never)"},
                timeout_seconds_);
  flags.Section("Options");
}

bool Target::in_folder() const { return embedded() && !base::IsDatabaseUrl(db_); }

absl::Status Target::Validate() const {
  if (db_.empty() == server_.empty()) {
    return absl::InvalidArgumentError("name the index with either --db DIR or --server HOST:PORT");
  }
  if (certificate_file_.empty() != key_file_.empty()) {
    return absl::InvalidArgumentError("--tls-cert and --tls-key go together");
  }
  if (!server_.empty()) {
    RETURN_IF_ERROR(base::At("--server", services::contract::Address::Parse(server_).status()));
  }
  return collection::CheckName("collection", collection::CollectionName(collection_));
}

engine::IndexOptions Target::OptionsFor(Use use) const {
  engine::IndexOptions options{.database = {.path = db_,
                                            .read_only = use == Use::kRead,
                                            .write_ahead_log = write_ahead_log_,
                                            .load_reads_records = searchable_},
                               .create = use == Use::kCreate};
  if (use == Use::kLoad || use == Use::kCreate) {
    options.collections.postings = {
        .memtable_size = searchable_ ? kSearchableMemtableSize : kBulkMemtableSize,
        .bulk = true,
        .threads = threads_,
        .bulk_with_lookups = searchable_};
    options.database.cache_bytes = size_t{64} << 20;
  }
  return options;
}

absl::StatusOr<std::unique_ptr<Backend>> Target::Open(Use use) const {
  if (!embedded()) return Dial();
  ASSIGN_OR_RETURN(std::unique_ptr<engine::Index> index, engine::Index::Open(OptionsFor(use)));
  return services::MakeLocalBackend(std::move(index), threads_);
}

absl::Status Target::WarnOfMissingDefault(Backend& backend) const {
  if (!collection_.empty()) return absl::OkStatus();
  v1::ListCollectionsRequest request;
  request.set_page_size(UINT32_MAX);
  ASSIGN_OR_RETURN(const auto all, backend.Ask<v1::ListCollectionsResponse>(request));
  if (all.collections().empty() ||
      std::ranges::count(all.collections(), collection::kDefaultCollection, &v1::Collection::name) >
          0) {
    return absl::OkStatus();
  }
  output::Complain(
      absl::StrCat("warning: only the collection \"default\" is searched, and nothing is in it; "
                   "give --collection, such as ",
                   all.collections(0).name()));
  return absl::OkStatus();
}

absl::Status Target::CheckServerKnows(Backend& backend, const std::string& flag) const {
  if (embedded()) return absl::OkStatus();
  v1::BatchFindSimilarRequest request;
  request.set_collection(collection_);
  absl::Status status = backend.Ask<v1::BatchFindSimilarResponse>(request).status();
  if (absl::IsUnimplemented(status)) {
    return absl::FailedPreconditionError("the server is too old for " + flag + "; upgrade it");
  }
  return absl::IsNotFound(status) || absl::IsPermissionDenied(status) ? absl::OkStatus() : status;
}

absl::StatusOr<std::unique_ptr<Backend>> Target::Dial() const {
  ClientOptions options{.server = server_,
                        .tls = tls_ || !authorities_file_.empty() || !certificate_file_.empty(),
                        .insecure = insecure_,
                        .timeout = std::chrono::milliseconds(
                            static_cast<int64_t>(std::ceil(timeout_seconds_ * 1000)))};
  if (const char* token = std::getenv("REPRISE_TOKEN")) options.token = token;
  for (const auto& [file, content] : {std::pair{&token_file_, &options.token},
                                      {&authorities_file_, &options.authorities},
                                      {&certificate_file_, &options.certificate},
                                      {&key_file_, &options.key}}) {
    if (file->empty()) continue;
    ASSIGN_OR_RETURN(*content, ReadSmallFile(*file));
  }
  absl::StripAsciiWhitespace(&options.token);
  return Connect(options);
}

}  // namespace reprise::cli
