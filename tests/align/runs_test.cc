#include "index/align/runs.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "tests/align/texts.h"
#include "tests/support/prose.h"

namespace reprise {
namespace {

// For each word of the query, whether it lies in `window` words that the source has too.
std::vector<bool> PlainlyShared(const TextPair& texts, size_t window) {
  const Buffer<uint64_t>& query = texts.query.shingled.word_hashes;
  std::vector<bool> shared(query.size());
  for (size_t at = 0; at + window <= query.size(); ++at) {
    if (!std::ranges::search(texts.source.shingled.word_hashes,
                             std::span(query).subspan(at, window))
             .empty()) {
      std::fill_n(shared.begin() + at, window, true);
    }
  }
  return shared;
}

TEST(RunFinder, CoversJustTheWordsThatAPlainSearchFinds) {
  Prose prose(1);
  KeyStream keys(1, KeyUse::kShingle);
  for (int trial = 0; trial < 300; ++trial) {
    const int vocabulary = 1 + prose.Below(4);
    const auto make_text = [&] {
      std::string text;
      for (int i = prose.Below(120); i > 0; --i)
        text += std::to_string(prose.Below(vocabulary)) + " ";
      return text;
    };
    const std::string a = make_text();
    const std::string b = make_text();
    AlignText query;
    AlignText source;
    TestAligner().Prepare(a, query);
    TestAligner().Prepare(b, source);
    const Horner horner(keys, 2 + prose.Below(6));

    std::vector<bool> covered(query.shingled.words.size());
    uint32_t end = 0;
    for (const Match& run : RunFinder(horner, query).Find({query, source})) {
      ASSERT_GE(run.query.begin, std::exchange(end, run.query.end));
      ASSERT_GT(run.query.size(), 0);
      ASSERT_EQ(a.substr(2 * run.query.begin, 2 * run.query.size()),
                b.substr(2 * run.source.begin, 2 * run.source.size()));
      std::fill_n(covered.begin() + run.query.begin, run.query.size(), true);
    }
    ASSERT_EQ(covered, PlainlyShared({query, source}, horner.window())) << a << '\n' << b;
  }
}

}  // namespace
}  // namespace reprise
