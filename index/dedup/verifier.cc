#include "index/dedup/verifier.h"

#include <algorithm>

namespace reprise {

Verifier::Verifier(const TextSource& texts, const Shingler& shingler, const BandKeys& band_keys,
                   size_t cache_bytes)
    : reader_(texts.NewReader()),
      shingler_(shingler),
      band_keys_(band_keys),
      cache_limit_(cache_bytes) {}

void Verifier::Select(std::span<const uint64_t> shingles) {
  text_.clear();
  given_ = shingles;
  has_set_ = false;
  keys_.clear();
}

absl::Status Verifier::Select(DocumentNumber document) {
  Select(std::span<const uint64_t>());
  ASSIGN_OR_RETURN(text_, reader_->Read(document));
  return absl::OkStatus();
}

ShingleSet& Verifier::Set() {
  if (std::exchange(has_set_, true)) return set_;
  if (!text_.empty()) shingler_.Shingle(text_, shingled_);
  set_.Assign(text_.empty() ? given_ : std::span<const uint64_t>(shingled_.shingles));
  return set_;
}

absl::StatusOr<double> Verifier::Jaccard(DocumentNumber other) {
  ASSIGN_OR_RETURN(const std::string_view text, reader_->Read(other));
  if (text == text_) return 1.0;
  ShingleSet& set = Set();
  shingler_.Shingle(text, shingled_);
  return set.Compare(shingled_.shingles).jaccard();
}

absl::StatusOr<Verifier::Cached*> Verifier::Recall(DocumentNumber document) {
  if (const auto found = cache_.find(document); found != cache_.end()) return &found->second;
  ASSIGN_OR_RETURN(const std::string_view text, reader_->Read(document));
  shingler_.Shingle(text, shingled_);
  constexpr size_t kBookkeeping = 128;
  const size_t bytes =
      kBookkeeping + (shingled_.shingles.size() + 2 * band_keys_.count()) * sizeof(uint64_t);
  if ((cache_bytes_ += bytes) > cache_limit_) {
    cache_.clear();
    cache_bytes_ = bytes;
  }
  return &(cache_[document] = {.shingles = shingled_.shingles});
}

bool Verifier::SharesKey(Cached& other) {
  if (keys_.empty()) band_keys_.Append(Shingles(), sketch_, keys_);
  if (other.keys.empty()) band_keys_.Append(other.shingles, sketch_, other.keys);
  return std::ranges::find_first_of(keys_, other.keys) != keys_.end();
}

absl::StatusOr<std::optional<double>> Verifier::Match(DocumentNumber other, double threshold) {
  ASSIGN_OR_RETURN(Cached* const cached, Recall(other));
  const double jaccard = Set().Compare(cached->shingles).jaccard();
  const bool matches =
      jaccard >= threshold && (jaccard == 1 || band_keys_.count() == 0 || SharesKey(*cached));
  return matches ? std::optional(jaccard) : std::nullopt;
}

}  // namespace reprise
