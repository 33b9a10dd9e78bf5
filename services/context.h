#ifndef REPRISE_SERVICES_CONTEXT_H_
#define REPRISE_SERVICES_CONTEXT_H_

#include <deque>
#include <memory>
#include <string>

#include "index/engine/index.h"
#include "index/read/options.h"
#include "services/access.h"

namespace reprise {

struct HandlerOptions {
  std::string backup_folder;  // Empty: CreateBackup is refused.
  ReadOptions read;           // For Document.file.
};

// What a handler has for one request, which has been authorised. Whatever it gives out lasts as
// long as it does.
class Context {
 public:
  // `index` is null for a service without one, which can still compare.
  Context(Index* index, const HandlerOptions& options, const Principal& principal,
          Cancellation cancellation)
      : index_(index),
        options_(options),
        principal_(principal),
        cancellation_(std::move(cancellation)) {}

  const HandlerOptions& options() const { return options_; }
  const Principal& principal() const { return principal_; }
  const Cancellation& cancellation() const { return cancellation_; }

  // A request uses one of these two, or View.
  absl::StatusOr<Catalog*> ForReading() { return Hold(&Index::ForReading); }
  absl::StatusOr<Catalog*> ForWriting() { return Hold(&Index::ForWriting); }

  // The collection that a request names, with "default" counting as empty until it is made.
  absl::StatusOr<CollectionView> View(const std::string& collection);

  // `document` itself, or a copy with the text of its file; either way within the limits.
  absl::StatusOr<const v1::Document*> WithText(const v1::Document& document);

 private:
  absl::StatusOr<Catalog*> Hold(absl::StatusOr<std::shared_ptr<Catalog>> (Index::*acquire)());

  Index* index_;
  const HandlerOptions& options_;
  const Principal& principal_;
  Cancellation cancellation_;
  std::shared_ptr<Catalog> catalog_;
  std::shared_ptr<Collection> viewed_;
  std::deque<v1::Document> extracted_;
  size_t extracted_bytes_ = 0;
};

}  // namespace reprise

#endif  // REPRISE_SERVICES_CONTEXT_H_
