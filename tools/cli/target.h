#ifndef REPRISE_TOOLS_CLI_TARGET_H_
#define REPRISE_TOOLS_CLI_TARGET_H_

#include <memory>
#include <string>

#include "reprise/backend.h"
#include "tools/cli/flags/flags.h"

namespace reprise::engine {
struct IndexOptions;
}

namespace reprise::cli {

// The index that a command works on: --db or --server, and --collection.
class Target {
 public:
  // What the command does with an index that it opens itself.
  enum class Use : uint8_t {
    kRead,  // Others may read at the same time.
    kWrite,
    kLoad,    // Much writing, and no queries.
    kCreate,  // kLoad, making the index if there is none.
  };

  // Also declares --threads. Without `with_collection` the command is about the whole index.
  void Declare(flags::Flags& flags, bool with_collection = true);

  bool given() const { return !db_.empty() || !server_.empty(); }
  // Exactly one of --db and --server, and a name that a collection can have.
  absl::Status Validate() const;

  absl::StatusOr<std::unique_ptr<Backend>> Open(Use use) const;

  // Searching "default" before it exists finds nothing. Says so if the index has other collections.
  absl::Status WarnOfMissingDefault(Backend& backend) const;

  // A server from before BatchFindSimilar ignores the request fields that came with that call, and
  // would answer as if `flag` had not been given. Refuses such a server.
  absl::Status CheckServerKnows(Backend& backend, const std::string& flag) const;

  // For the few commands that reach past the Backend into an index of their own.
  bool embedded() const { return !db_.empty(); }
  bool in_folder() const;
  engine::IndexOptions OptionsFor(Use use) const;

  // See DatabaseOptions::write_ahead_log. Before Open().
  void DropWriteAheadLog() { write_ahead_log_ = false; }
  bool write_ahead_log() const { return write_ahead_log_; }

  // For a load that also searches, which a BulkMemtable is too slow for. Before Open().
  void KeepSearchable() { searchable_ = true; }

  // Empty unless --collection was given.
  const std::string& collection() const { return collection_; }
  int threads() const { return threads_; }

 private:
  absl::StatusOr<std::unique_ptr<Backend>> Dial() const;

  std::string db_;
  std::string server_;
  std::string collection_;
  int threads_ = 0;
  bool write_ahead_log_ = true;
  bool searchable_ = false;
  std::string token_file_;
  bool tls_ = false;
  std::string authorities_file_;
  std::string certificate_file_;
  std::string key_file_;
  bool insecure_ = false;
  double timeout_seconds_ = 0;
};

}  // namespace reprise::cli

#endif  // REPRISE_TOOLS_CLI_TARGET_H_
