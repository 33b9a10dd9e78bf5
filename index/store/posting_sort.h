#ifndef REPRISE_INDEX_STORE_POSTING_SORT_H_
#define REPRISE_INDEX_STORE_POSTING_SORT_H_

#include <span>

#include "index/base/buffer.h"
#include "index/store/posting.h"

namespace reprise {

// The postings by key; those of one key stay in their order.
Buffer<Posting> SortPostings(std::span<const Posting> postings);

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_POSTING_SORT_H_
