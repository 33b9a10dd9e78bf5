#ifndef REPRISE_INDEX_DEDUP_VERIFIER_H_
#define REPRISE_INDEX_DEDUP_VERIFIER_H_

#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include "index/dedup/band_keys.h"
#include "index/dedup/text_source.h"
#include "index/sketch/overlap.h"
#include "index/sketch/shingles.h"

namespace reprise {

struct TextFeatures {
  Buffer<uint64_t> shingles;
  Buffer<uint64_t> keys;
};

// Compares one document, the subject, with others on their real shingles. Not thread-safe.
class Verifier {
 public:
  // The first three must outlive it.
  Verifier(const TextSource& texts, const Shingler& shingler, const BandKeys& band_keys,
           size_t cache_bytes = 0);

  // Makes a document the subject, by reading it or by its features, which must outlive that.
  absl::Status Select(DocumentNumber document);
  void Select(const TextFeatures& features);

  // Makes a document the subject, and gives its features.
  absl::Status Describe(DocumentNumber document, TextFeatures& features);

  // The subject's distinct shingles.
  void CopyShingles(Buffer<uint64_t>& shingles);

  // The Jaccard similarity of the subject and a document with shingles.
  absl::StatusOr<double> Jaccard(DocumentNumber other);

  // The same for a subject given by its features, and a document that is not known to share a key
  // with it and may be asked for again. Nothing, if the two do not match under the rule.
  absl::StatusOr<std::optional<double>> Match(DocumentNumber other, double threshold);

 private:
  ShingleSet& Set();
  absl::StatusOr<const TextFeatures*> Recall(DocumentNumber document);

  std::unique_ptr<TextSource::Reader> reader_;
  const Shingler& shingler_;
  const BandKeys& band_keys_;
  ShingledText shingled_;
  Buffer<uint32_t> scratch_;

  // The subject is its text or else its features. The set is made when first needed.
  std::string text_;
  const TextFeatures* features_ = nullptr;
  bool has_set_ = false;
  ShingleSet set_;

  size_t cache_limit_;
  size_t cache_bytes_ = 0;
  std::unordered_map<DocumentNumber, TextFeatures> cache_;
};

}  // namespace reprise

#endif  // REPRISE_INDEX_DEDUP_VERIFIER_H_
