#include "index/sketch/terms.h"

#include <algorithm>

#include "index/sketch/stop_words.h"

namespace reprise {
namespace {

constexpr size_t kStemBytes = 6;

PerfectSet HashStopWords(const Shingler& shingler) {
  Buffer<uint64_t> hashes;
  if (shingler.options().unit == Unit::kWord) shingler.HashWords(Words(StopWords()), hashes);
  return PerfectSet(hashes);
}

}  // namespace

TermFinder::TermFinder(const Shingler& shingler)
    : hash_(shingler.word_hash()), stop_words_(HashStopWords(shingler)) {}

void TermFinder::Find(std::string_view /*text*/, const ShingledText& shingled, Terms& terms) const {
  const size_t words = shingled.words.size();
  terms.hashes.resize(words);
  terms.words.resize(words);
  size_t count = 0;
  for (size_t i = 0; i < words; ++i) {
    terms.words[count] = static_cast<uint32_t>(i);
    count += !stop_words_.Contains(shingled.word_hashes[i]);
  }
  for (size_t i = 0; i < count; ++i) {
    const std::string_view word = shingled.words.folded(terms.words[i]);
    terms.hashes[i] = hash_.HashPadded(word.data(), std::min(word.size(), kStemBytes));
  }
  terms.hashes.resize(count);
  terms.words.resize(count);
}

}  // namespace reprise
