#include "index/engine/fingerprinter.h"

#include <algorithm>

#include "index/engine/settings.h"
#include "index/text/fold.h"

namespace reprise {
namespace {

// Raised with any change to the marks that a sequence of words gets.
constexpr int kHashingRules = 1;

// A print that a text repeats is stored this often, so that one text cannot make a chain long.
constexpr uint8_t kMostRepeats = 2;

ShingleOptions StoredShingleOptions(const v1::CollectionSettings& settings) {
  return ShingleOptionsFrom(settings.shingle(), settings.unit()).value_or(ShingleOptions{});
}

}  // namespace

std::string FingerprintMethod() {
  return absl::StrCat("hashing ", kHashingRules, ", folding ", FoldingVersion());
}

Fingerprinter::Fingerprinter(const stored::Collection& collection)
    : Fingerprinter(collection, collection.collection().settings().seed(),
                    {collection.collection().settings().seed(), KeyUse::kBucket}) {}

Fingerprinter::Fingerprinter(const stored::Collection& collection, uint64_t seed,
                             KeyStream bucket_keys)
    : passages_(collection.collection().settings().passages()),
      shingler_(seed, StoredShingleOptions(collection.collection().settings())),
      bands_(seed, {collection.bands(), collection.rows()}),
      min_hasher_(seed, bands_.banding().slots()),
      passage_printer_(seed, shingler_),
      bucket_(bucket_keys) {}

void Fingerprinter::SketchWhole(std::string_view text, Fingerprints& prints) const {
  shingler_.Shingle(text, prints.text);
  prints.set.Assign(prints.text.shingles);
  min_hasher_.Fill(prints.text.shingles, prints.sketch);
}

void Fingerprinter::MarksOf(std::string_view text, Fingerprints& scratch,
                            std::vector<Mark>& marks) const {
  marks.clear();
  SketchWhole(text, scratch);
  if (scratch.text.shingles.empty()) return;
  PassagePrints& passages = scratch.passages;
  passages.chosen.clear();
  if (passages_) {
    passage_printer_.Print(text, scratch.text, passages);
    passage_printer_.Choose(passages);
  }

  marks.reserve(1 + banding().bands + passages.chosen.size());
  marks.emplace_back(SetKey(scratch), 0);
  for (size_t band = 0; band < banding().bands; ++band)
    marks.emplace_back(BandKey(scratch, band), 0);
  FlatTable<uint32_t> repeats(std::min<size_t>(2 * passages.chosen.size(), 1 << 15));
  for (const uint32_t position : passages.chosen) {
    if (++repeats[passages.all[position]] > kMostRepeats) continue;
    marks.emplace_back(BucketKey(passages.all[position]), PassagePrinter::Place(position));
  }
}

}  // namespace reprise
