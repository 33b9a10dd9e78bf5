#ifndef REPRISE_INDEX_STORE_INDEXING_H_
#define REPRISE_INDEX_STORE_INDEXING_H_

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "index/store/posting.h"

namespace reprise::store {

// Sets the posting keys of a text. Not thread-safe.
using PostingKeysOf = std::function<void(std::string_view text, std::vector<PostingKey>&)>;

// How postings follow from records. With it a store works out those that no segment has.
struct Indexing {
  // Names the folding and hashing. Postings that were made under another name are of no use.
  std::function<std::string(const stored::Collection&)> method;
  // Costly: keep the result.
  std::function<PostingKeysOf(const stored::Collection&)> start;
};

// A manifest of no segments: all postings are yet to be worked out from the records.
inline stored::Manifest EmptyManifest(const std::string& method) {
  stored::Manifest manifest;
  manifest.set_method(method);
  manifest.set_complete(true);
  return manifest;
}

}  // namespace reprise::store

#endif  // REPRISE_INDEX_STORE_INDEXING_H_
