// Google Benchmark cases for the inner loops. Rates are in bytes of text, on one core.

#include <benchmark/benchmark.h>

#include <array>
#include <string>
#include <vector>

#include "index/dedup/band_keys.h"
#include "index/dedup/sorted_set.h"
#include "index/read/json_lines.h"
#include "index/sketch/min_hash.h"
#include "index/sketch/overlap.h"
#include "index/sketch/shingles.h"
#include "tools/bench/corpus.h"

namespace reprise {
namespace {

// Enough that branches cannot be learnt, and few enough for the second-level cache.
constexpr int kSampleDocuments = 64;

const Shingler& DefaultShingler() {
  static const Shingler shingler(kDefaultSeed, {});
  return shingler;
}

struct Sample {
  std::string text;
  std::string record;
  ShingledText shingled;
};

const std::vector<Sample>& Samples(Language language) {
  static std::array<std::vector<Sample>, 3> all;
  std::vector<Sample>& samples = all[static_cast<size_t>(language)];
  if (!samples.empty()) return samples;
  const Corpus corpus({.language = language, .duplicates = 0});
  for (int i = 0; i < kSampleDocuments; ++i) {
    Sample& sample = samples.emplace_back(Sample{corpus.Text(i)});
    corpus.AppendRecord(i, sample.record);
    DefaultShingler().Shingle(sample.text, sample.shingled);
  }
  return samples;
}

// Runs `kernel` on each sample of the language that the first argument names.
template <typename Kernel>
void Measure(benchmark::State& state, Kernel kernel) {
  state.SetLabel(std::array{"English", "Russian", "Chinese"}[state.range(0)]);
  const std::vector<Sample>& samples = Samples(static_cast<Language>(state.range(0)));
  int64_t bytes = 0;
  while (state.KeepRunningBatch(kSampleDocuments)) {
    for (const Sample& sample : samples) {
      kernel(sample);
      benchmark::ClobberMemory();
      bytes += static_cast<int64_t>(sample.text.size());
    }
  }
  state.counters["text"] = {static_cast<double>(bytes), benchmark::Counter::kIsRate};
}

void ParseRecord(benchmark::State& state) {
  RecordParser parser({}, false);
  JsonBlock block;
  Measure(state, [&](const Sample& sample) {
    block.bytes.resize(sample.record.size() + 64);
    block.size = sample.record.copy(block.bytes.data(), sample.record.size());
    parser.Start(block);
    benchmark::DoNotOptimize(parser.Next());
  });
}

void SplitWords(benchmark::State& state) {
  Words words;
  Measure(state, [&](const Sample& sample) { words.Split(sample.text); });
}

void HashWords(benchmark::State& state) {
  Buffer<uint64_t> hashes;
  Measure(state, [&](const Sample& sample) {
    DefaultShingler().HashWords(sample.shingled.words, hashes);
  });
}

void RollShingles(benchmark::State& state) {
  KeyStream keys(kDefaultSeed, KeyUse::kShingle);
  const Horner horner(keys, 5);
  Buffer<uint64_t> hashes;
  Measure(state, [&](const Sample& sample) { horner.Roll(sample.shingled.word_hashes, hashes); });
}

void FillMinHash(benchmark::State& state) {
  const MinHasher hasher(kDefaultSeed, state.range(1));
  MinHasher::Sketch sketch;
  Measure(state, [&](const Sample& sample) { hasher.Fill(sample.shingled.shingles, sketch); });
}

void HashBands(benchmark::State& state) {
  const BandHasher hasher(kDefaultSeed, {.bands = 24, .rows = 5});
  const std::vector<uint64_t> slots(hasher.banding().slots(), 1);
  Measure(state, [&](const Sample&) {
    for (size_t band = 0; band < hasher.banding().bands; ++band) {
      benchmark::DoNotOptimize(hasher.Hash(slots, band));
    }
  });
}

void WordsToBandKeys(benchmark::State& state) {
  const BandKeys band_keys({});
  Buffer<uint32_t> scratch;
  Buffer<uint64_t> keys;
  Measure(state, [&](const Sample& sample) {
    keys.clear();
    band_keys.Append(sample.shingled.words, scratch, keys);
  });
}

// Against the first nine tenths of the same text, as candidates are mostly similar.
void ExactOverlap(benchmark::State& state) {
  ShingleSet set;
  Measure(state, [&](const Sample& sample) {
    const std::span<const uint64_t> shingles = sample.shingled.shingles;
    set.Assign(shingles.first(shingles.size() * 9 / 10));
    benchmark::DoNotOptimize(set.Compare(shingles));
  });
}

void SortPostings(benchmark::State& state) {
  SortedSet postings(1 << 24, "");
  Dice dice(1, 1);
  while (state.KeepRunningBatch(state.range(0))) {
    postings.Clear();
    for (int64_t i = 0; i < state.range(0); ++i) postings.Add(dice.Next());
    postings.Sort();
  }
}

BENCHMARK(ParseRecord)->DenseRange(0, 2);
BENCHMARK(SplitWords)->DenseRange(0, 2);
BENCHMARK(HashWords)->DenseRange(0, 2);
BENCHMARK(RollShingles)->Arg(0);
BENCHMARK(FillMinHash)->Args({0, 120})->Args({0, 256});
BENCHMARK(HashBands)->Arg(0);
BENCHMARK(WordsToBandKeys)->DenseRange(0, 2);
BENCHMARK(ExactOverlap)->Arg(0);
BENCHMARK(SortPostings)->Arg(50000);

}  // namespace
}  // namespace reprise
