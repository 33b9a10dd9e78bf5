#include "index/store/segment_builder.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "index/base/pipeline.h"
#include "index/store/page.h"

namespace reprise::store {
namespace {

// Pages get between this many postings and half as many, on average. Smaller ones cost more to
// write, and larger ones more to read.
constexpr uint64_t kPostingsPerPage = 256;

// Without a branch on the keys, which are random. Of equal keys those of `older` come first.
void MergeByKey(std::span<const PackedPosting> older, std::span<const PackedPosting> newer,
                base::Buffer<PackedPosting>& merged) {
  merged.resize(older.size() + newer.size());
  PackedPosting* out = merged.data();
  auto a = older.begin();
  auto b = newer.begin();
  while (a != older.end() && b != newer.end()) {
    const bool take_newer = b->posting_key.key() < a->posting_key.key();
    *out++ = *(take_newer ? b : a);
    a += !take_newer;
    b += take_newer;
  }
  std::copy(b, newer.end(), std::copy(a, older.end(), out));
}

}  // namespace

SegmentBuilder::SegmentBuilder(uint64_t number, DocNumber first, DocNumber end, uint64_t expected) {
  info_.set_number(number);
  info_.set_first(first);
  info_.set_end(end);
  info_.set_packed(true);
  info_.set_page_bits(PageBitsFor(expected));
}

uint32_t SegmentBuilder::PageBitsFor(uint64_t expected) {
  return std::clamp<int>(std::bit_width(expected / kPostingsPerPage), kLeastPageBits, 32);
}

absl::Status SegmentBuilder::Add(const PageRun& run, std::span<const PackedPosting> postings) {
  RETURN_IF_ERROR(StorePages(run, postings));
  info_.set_pages(info_.pages() + run.pages.size());
  info_.set_page_bytes(info_.page_bytes() + run.bytes.size());
  counts_.Add(run.counts);
  return absl::OkStatus();
}

absl::Status SegmentBuilder::AddMemtable(const Memtable& memtable, int threads) {
  static_assert(PostingParts::kMostBits <= kLeastPageBits, "no page may lie in two parts");
  struct Job {
    size_t part = 0;
    PostingParts::Sorted sorted;
    PageRun run;
  };
  RETURN_IF_ERROR(memtable.UseParts([&, page_bits = info_.page_bits()](const PostingParts& parts) {
    size_t next = 0;
    const auto read = [&](Job& job) { return (job.part = next++) < parts.count(); };
    const auto encode = [&](Job& job) {
      parts.Sort(job.part, job.sorted);
      job.run.Assign(job.sorted.postings, page_bits);
      return absl::OkStatus();
    };
    return base::RunPipeline<Job>(
        threads, {read, encode, [&](Job& job) { return Add(job.run, job.sorted.postings); }});
  }));
  counts_.CopyTo(info_);
  return absl::OkStatus();
}

absl::Status SegmentBuilder::AddMerged(std::span<SegmentCursor> cursors,
                                       std::span<const DocNumber> dead,
                                       const base::Cancellation& cancellation) {
  const DocNumber first = info_.first();
  std::vector<bool> is_dead(dead.empty() ? 0 : dead.back() - first + 1);
  for (const DocNumber document : dead) is_dead[document - first] = true;

  // A few pages at a time: each segment's part of them is merged with what is there.
  const auto step_of = [bits = info_.page_bits() - 3](const PackedPosting& posting) {
    return PageNumber(posting.posting_key.key(), bits);
  };
  base::Buffer<PackedPosting> sorted;
  base::Buffer<PackedPosting> part;
  base::Buffer<PackedPosting> merged;
  PageRun run;
  for (uint64_t count = 0;; ++count) {
    if (count % 128 == 0) RETURN_IF_ERROR(cancellation.Check());
    uint64_t step = UINT64_MAX;
    for (const SegmentCursor& cursor : cursors) {
      if (cursor.Valid()) step = std::min(step, step_of(cursor.rest_of_page()[0]));
    }
    if (step == UINT64_MAX) break;
    sorted.clear();
    // Newest first: those are the smallest, and the early ones are copied most often.
    for (size_t i = cursors.size(); i-- > 0;) {
      SegmentCursor& cursor = cursors[i];
      part.clear();
      while (cursor.Valid() && step_of(cursor.rest_of_page()[0]) == step) {
        const std::span<const PackedPosting> rest = cursor.rest_of_page();
        const auto stop = std::ranges::upper_bound(rest, step, {}, step_of);
        part.insert(part.end(), rest.begin(), stop);
        cursor.Next(stop - rest.begin());
      }
      const auto shift = static_cast<uint32_t>(cursor.info().first() - first);
      for (PackedPosting& posting : part) posting.offset += shift;
      if (!is_dead.empty()) {
        std::erase_if(part, [&is_dead](const PackedPosting& posting) {
          return posting.offset < is_dead.size() && is_dead[posting.offset];
        });
      }
      MergeByKey(part, sorted, merged);
      sorted.swap(merged);
    }
    run.Assign(sorted, info_.page_bits());
    RETURN_IF_ERROR(Add(run, sorted));
  }
  counts_.CopyTo(info_);
  absl::Status read;
  for (SegmentCursor& cursor : cursors) read.Update(cursor.Finish());
  return read;
}

}  // namespace reprise::store
