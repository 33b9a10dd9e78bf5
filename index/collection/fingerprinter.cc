#include "index/collection/fingerprinter.h"

#include <bit>
#include <memory>

#include "index/base/cpu_dispatch.h"
#include "index/collection/settings.h"

namespace reprise::collection {
namespace {

// Raised with any change to the posting keys that a sequence of words gets.
constexpr int kHashingRules = 1;

// A fingerprint that a text repeats is stored this often, so that one text cannot make a list long.
constexpr uint8_t kMostRepeats = 2;

sketch::ShingleOptions StoredShingleOptions(const v1::CollectionSettings& settings) {
  return ShingleOptionsFrom(settings).value_or(sketch::ShingleOptions{});
}

}  // namespace

store::Indexing StoreIndexing() {
  const auto start = [](const stored::Collection& collection) -> store::PostingKeysOf {
    return [fingerprinter = std::make_shared<const Fingerprinter>(collection),
            scratch = std::make_shared<Fingerprints>()](std::string_view text,
                                                        std::vector<store::PostingKey>& keys) {
      fingerprinter->PostingKeysOf(text, *scratch, keys);
    };
  };
  return {FingerprintMethod, start};
}

std::string FingerprintMethod(const stored::Collection& collection) {
  const sketch::ShingleOptions options = StoredShingleOptions(collection.collection().settings());
  return absl::StrCat("hashing ", kHashingRules, ", ", sketch::AnalyzerOf(options).Version());
}

Fingerprinter::Fingerprinter(const stored::Collection& collection)
    : Fingerprinter(collection, collection.collection().settings().seed(),
                    {collection.collection().settings().seed(), hash::KeyUse::kBucket}) {}

Fingerprinter::Fingerprinter(const stored::Collection& collection, uint64_t seed,
                             hash::KeyStream bucket_keys)
    : passages_(collection.collection().settings().passages()),
      shingler_(seed, StoredShingleOptions(collection.collection().settings())),
      passage_shingler_(seed, {shingler_.options().size, shingler_.options().unit}),
      bands_(seed, {collection.bands(), collection.rows()}),
      min_hasher_(seed, bands_.banding().slots()),
      passage_fingerprinter_(seed, passage_shingler_),
      bucket_(bucket_keys) {}

void Fingerprinter::SketchWhole(std::string_view text, Fingerprints& fingerprints) const {
  shingler_.Shingle(text, fingerprints.text);
  fingerprints.set.Assign(fingerprints.text.shingles);
  min_hasher_.Fill(fingerprints.text.shingles, fingerprints.sketch);
}

void Fingerprinter::FingerprintPassages(std::string_view text, Fingerprints& fingerprints) const {
  if (shingler_.options().keep_symbols) passage_shingler_.Tokenize(text, fingerprints.text);
  passage_fingerprinter_.Fingerprint(text, fingerprints.text, fingerprints.passages);
  passage_fingerprinter_.Choose(fingerprints.passages);
}

void Fingerprinter::PostingKeysOf(std::string_view text, Fingerprints& scratch,
                                  std::vector<store::PostingKey>& posting_keys) const {
  base::WithBestInstructions([&] {
    posting_keys.clear();
    SketchWhole(text, scratch);
    if (scratch.text.shingles.empty()) return;
    sketch::PassageFingerprints& passages = scratch.passages;
    passages.chosen.clear();
    if (passages_) FingerprintPassages(text, scratch);

    posting_keys.resize(1 + banding().bands + passages.chosen.size());
    store::PostingKey* next = posting_keys.data();
    *next++ = {SetKey(scratch), 0};
    for (size_t band = 0; band < banding().bands; ++band) *next++ = {BandKey(scratch, band), 0};

    // Few fingerprints repeat. A rough count by their low bits picks out those that need an exact
    // one.
    const size_t mask = std::bit_ceil(8 * passages.chosen.size()) - 1;
    std::vector<uint8_t>& rough = scratch.rough_counts;
    rough.assign(mask + 1, 0);
    for (const uint32_t position : passages.chosen) {
      uint8_t& count = rough[passages.all[position] & mask];
      count += count <= kMostRepeats;
    }
    hash::FlatTable<uint32_t> exact;
    for (const uint32_t position : passages.chosen) {
      const uint64_t fingerprint = passages.all[position];
      if (rough[fingerprint & mask] > kMostRepeats && ++exact[fingerprint] > kMostRepeats) continue;
      *next++ = {BucketKey(fingerprint), sketch::PassageFingerprinter::CoarsePosition(position)};
    }
    posting_keys.resize(next - posting_keys.data());
  });
}

}  // namespace reprise::collection
