#include "index/engine/fingerprinter.h"

#include <bit>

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

  marks.resize(1 + banding().bands + passages.chosen.size());
  Mark* next = marks.data();
  *next++ = {SetKey(scratch), 0};
  for (size_t band = 0; band < banding().bands; ++band) *next++ = {BandKey(scratch, band), 0};

  // Few prints repeat. A rough count by their low bits picks out those that need an exact one.
  const size_t mask = std::bit_ceil(8 * passages.chosen.size()) - 1;
  std::vector<uint8_t>& rough = scratch.rough_counts;
  rough.assign(mask + 1, 0);
  for (const uint32_t position : passages.chosen) {
    uint8_t& count = rough[passages.all[position] & mask];
    count += count <= kMostRepeats;
  }
  FlatTable<uint32_t> exact;
  for (const uint32_t position : passages.chosen) {
    const uint64_t print = passages.all[position];
    if (rough[print & mask] > kMostRepeats && ++exact[print] > kMostRepeats) continue;
    *next++ = {BucketKey(print), PassagePrinter::Place(position)};
  }
  marks.resize(next - marks.data());
}

}  // namespace reprise
