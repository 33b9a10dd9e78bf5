#ifndef REPRISE_INDEX_DEDUP_VERIFIER_H_
#define REPRISE_INDEX_DEDUP_VERIFIER_H_

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>

#include "index/dedup/band_keys.h"
#include "index/dedup/text_source.h"
#include "index/sketch/overlap.h"
#include "index/sketch/shingles.h"

namespace reprise {

// Compares one document, the subject, with others on their real shingles. Not thread-safe.
class Verifier {
 public:
  // The first three must outlive it.
  Verifier(const TextSource& texts, const Shingler& shingler, const BandKeys& band_keys,
           size_t cache_bytes = 0);

  // Makes a document the subject, by reading it or from its shingles, which must outlive that.
  absl::Status Select(DocumentNumber document);
  void Select(std::span<const uint64_t> shingles);

  // The subject's distinct shingles.
  std::span<const uint64_t> Shingles() { return Set().members(); }

  // The Jaccard similarity of the subject and a document with shingles.
  absl::StatusOr<double> Jaccard(DocumentNumber other);

  // The same for a document that may be asked for again, and is not known to share a band key with
  // the subject. Nothing, if the two do not match under the rule.
  absl::StatusOr<std::optional<double>> Match(DocumentNumber other, double threshold);

 private:
  struct Cached {
    Buffer<uint64_t> shingles;
    Buffer<uint64_t> keys;  // Made when first needed.
  };

  ShingleSet& Set();
  absl::StatusOr<Cached*> Recall(DocumentNumber document);
  bool SharesKey(Cached& other);

  std::unique_ptr<TextSource::Reader> reader_;
  const Shingler& shingler_;
  const BandKeys& band_keys_;
  ShingledText shingled_;
  MinHasher::Sketch sketch_;

  // The subject is its text or else its given shingles. The rest is made when first needed.
  std::string text_;
  std::span<const uint64_t> given_;
  bool has_set_ = false;
  ShingleSet set_;
  Buffer<uint64_t> keys_;

  size_t cache_limit_;
  size_t cache_bytes_ = 0;
  std::unordered_map<DocumentNumber, Cached> cache_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_DEDUP_VERIFIER_H_
