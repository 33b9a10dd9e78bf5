#ifndef REPRISE_INDEX_DEDUP_RESOLVER_H_
#define REPRISE_INDEX_DEDUP_RESOLVER_H_

#include "index/dedup/band_keys.h"
#include "index/dedup/buckets.h"
#include "index/dedup/options.h"
#include "index/dedup/text_source.h"
#include "index/dedup/verdicts.h"

namespace reprise {

struct ResolverInput {
  const DedupOptions& options;
  const Shingler& shingler;
  const BandKeys& band_keys;
  const TextSource& texts;
  DocumentNumber documents;
  DocumentNumber references;  // The first so many documents, which are never dropped.
};

// Walks the documents in order, verifies their candidates, and decides which are kept.
absl::Status Resolve(const ResolverInput& input, CandidatePairs candidates,
                     const Verdicts& verdicts);

}  // namespace reprise

#endif  // REPRISE_INDEX_DEDUP_RESOLVER_H_
