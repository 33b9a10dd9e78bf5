#include "index/dedup/buckets.h"

#include <algorithm>
#include <mutex>
#include <optional>
#include <span>

#include "index/base/pipeline.h"
#include "index/dedup/budget.h"

namespace reprise {
namespace {

// Turns the sorted postings of a partition into candidates.
class BucketScanner {
 public:
  BucketScanner(DocumentNumber references, bool references_only, CandidatePairs& candidates,
                std::mutex& links_mutex)
      : references_(references),
        references_only_(references_only),
        candidates_(candidates),
        links_mutex_(links_mutex) {}

  void Scan(SortedSet& postings) {
    std::optional<uint64_t> posting = postings.Next();
    while (posting) {
      const uint64_t key = *posting >> 32;
      DocumentNumber members[Buckets::kSmallBucket];
      size_t size = 0;
      for (; posting && *posting >> 32 == key; posting = postings.Next(), ++size) {
        const auto document = static_cast<DocumentNumber>(*posting);
        if (size < Buckets::kSmallBucket) {
          members[size] = document;
        } else if (!references_only_ || members[0] < references_) {
          candidates_.crowded.Insert(document);
        }
      }
      if (size > 1) Close({members, std::min(size, Buckets::kSmallBucket)}, size);
    }
    Flush();
  }

 private:
  void Close(std::span<const DocumentNumber> first_members, size_t size) {
    if (references_only_ && first_members[0] >= references_) return;
    if (size > first_members.size()) {
      for (const DocumentNumber member : first_members) candidates_.crowded.Insert(member);
      return;
    }
    for (const DocumentNumber later : first_members) {
      if (later < references_) continue;
      for (const DocumentNumber earlier : first_members) {
        if (earlier >= (references_only_ ? references_ : later)) break;
        links_.push_back(Link(later, earlier));
      }
    }
    if (links_.size() >= 4096) Flush();
  }

  void Flush() {
    const std::lock_guard lock(links_mutex_);
    for (const uint64_t link : links_) candidates_.links.Add(link);
    links_.clear();
  }

  DocumentNumber references_;
  bool references_only_;
  CandidatePairs& candidates_;
  std::mutex& links_mutex_;
  std::vector<uint64_t> links_;
};

}  // namespace

Buckets::Buckets(const DedupOptions& options)
    : options_(options),
      // An odd number of cache lines each, so that the open chunks do not share cache sets.
      chunk_size_(
          std::clamp<size_t>(DedupBudget(options.memory).open_chunks() / kPartitions / 128, 1, 32) *
              16 -
          9),
      open_chunks_(kPartitions * (chunk_size_ + 1) * sizeof(uint64_t)),
      partitions_(kPartitions),
      spool_(DedupBudget(options.memory).postings(), options.scratch_folder) {}

void Buckets::Flush(size_t number) {
  Partition& partition = partitions_[number];
  ChunkOf(number)[chunk_size_] = std::exchange(partition.last_chunk, spool_.size());
  spool_.AppendArray(std::span(ChunkOf(number), chunk_size_ + 1));
  partition.filled = 0;
}

absl::Status Buckets::Load(size_t number, SortedSet& postings) const {
  const Partition& partition = partitions_[number];
  postings.Clear();
  for (const uint64_t posting : std::span(ChunkOf(number), partition.filled)) postings.Add(posting);
  Buffer<uint64_t> chunk(chunk_size_ + 1);
  for (uint64_t at = partition.last_chunk; at != kNoChunk; at = chunk.back()) {
    RETURN_IF_ERROR(spool_.Read(at, chunk.data(), chunk.size() * sizeof(uint64_t)));
    for (const uint64_t posting : std::span(chunk).first(chunk_size_)) postings.Add(posting);
  }
  postings.Sort();
  return absl::OkStatus();
}

absl::Status Buckets::Collect(DocumentNumber references, CandidatePairs& candidates) const {
  struct Job {
    size_t partition = 0;
    std::optional<SortedSet> postings;
  };
  const size_t memory =
      DedupBudget(options_.memory).partition_sorting() / (2 * ThreadCount(options_.threads));
  size_t next = 0;
  std::mutex links_mutex;
  const auto read = [&](Job& job) { return (job.partition = next++) < kPartitions; };
  const auto work = [&](Job& job) {
    if (!job.postings) job.postings.emplace(memory, options_.scratch_folder);
    RETURN_IF_ERROR(Load(job.partition, *job.postings));
    BucketScanner(references, options_.references_only, candidates, links_mutex)
        .Scan(*job.postings);
    return job.postings->status();
  };
  const auto write = [&](Job&) { return options_.cancellation.Check(); };
  return RunPipeline<Job>(options_.threads, {read, work, write});
}

}  // namespace reprise
