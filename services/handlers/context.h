#ifndef REPRISE_SERVICES_HANDLERS_CONTEXT_H_
#define REPRISE_SERVICES_HANDLERS_CONTEXT_H_

#include <deque>
#include <memory>
#include <string>

#include "index/engine/index.h"
#include "index/io/options.h"
#include "services/core/access.h"

namespace reprise::services::handlers {

struct PreparedBatch;

struct HandlerOptions {
  std::string backup_folder;  // Empty: CreateBackup is refused.
  io::ReadOptions read;       // For Document.file.
  // For the command line, whose user may name any folder: backups go into `backup_folder` itself,
  // and not into the folder below it that the request names.
  bool one_backup_folder = false;
  // For one check of programs; 0 for all cores. A server shares its cores among calls instead.
  int threads = 1;
};

// What a handler has for one request, which has been authorised. Whatever it gives out lasts as
// long as it does.
class Context {
 public:
  // `index` is null for a service without one, which can still compare.
  Context(engine::Index* index, const HandlerOptions& options, const core::Principal& principal,
          base::Cancellation cancellation)
      : index_(index),
        options_(options),
        principal_(principal),
        cancellation_(std::move(cancellation)) {}

  const HandlerOptions& options() const { return options_; }
  const core::Principal& principal() const { return principal_; }
  const base::Cancellation& cancellation() const { return cancellation_; }

  // What PrepareAhead has made of the request, or null.
  PreparedBatch* prepared() const { return prepared_; }
  void set_prepared(PreparedBatch* prepared) { prepared_ = prepared; }
  // The catalog that the request uses, for keeping it open longer.
  const std::shared_ptr<collection::Catalog>& catalog() const { return catalog_; }

  // A request uses one of these two, or View.
  absl::StatusOr<collection::Catalog*> ForReading() { return Hold(/*for_writing=*/false); }
  absl::StatusOr<collection::Catalog*> ForWriting() { return Hold(/*for_writing=*/true); }

  absl::StatusOr<engine::Index*> index() const;

  // The collection that a request names, with "default" counting as empty until it is made.
  absl::StatusOr<collection::CollectionView> View(const std::string& collection);

  // Makes WithText() read files as a comparison of programs needs them.
  void ReadPrograms() { reads_programs_ = true; }
  // The same if `document` has a file, and the collection exists and holds programs.
  void ReadAsFor(const std::string& collection, const v1::Document& document, bool for_writing);

  // `document` itself, or a copy with the text of its file; either way within the limits.
  absl::StatusOr<const v1::Document*> WithText(const v1::Document& document);

 private:
  absl::StatusOr<collection::Catalog*> Hold(bool for_writing);

  engine::Index* index_;
  const HandlerOptions& options_;
  const core::Principal& principal_;
  base::Cancellation cancellation_;
  std::shared_ptr<collection::Catalog> catalog_;
  std::shared_ptr<collection::Collection> viewed_;
  std::deque<v1::Document> extracted_;
  size_t extracted_bytes_ = 0;
  absl::StatusOr<bool> reads_programs_ = false;  // An error if the collection could not be asked.
  PreparedBatch* prepared_ = nullptr;
};

}  // namespace reprise::services::handlers

#endif  // REPRISE_SERVICES_HANDLERS_CONTEXT_H_
