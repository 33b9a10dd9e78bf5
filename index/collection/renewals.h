// A renewal is a put that changed nothing. Where documents expire, it writes the record anew. Where
// they do not, only its time is noted, which keeps loading the same files again quick. Before
// expiry is turned on, those times must go into the records.

#ifndef REPRISE_INDEX_COLLECTION_RENEWALS_H_
#define REPRISE_INDEX_COLLECTION_RENEWALS_H_

#include <vector>

#include "index/store/snapshot.h"

namespace reprise::collection {

struct LastPut {
  store::DocNumber number = 0;
  int64_t time = 0;
  uint32_t text_bytes = 0;
  bool renewed = false;  // `time` is later than the record's.
};

// Expiry needs the documents' numbers to be in the order of their put times. These are the
// documents to write anew, in this order and with these times, to make that so.
absl::StatusOr<std::vector<LastPut>> DocumentsToRenumber(const store::DocumentSnapshot& documents);

}  // namespace reprise::collection

#endif  // REPRISE_INDEX_COLLECTION_RENEWALS_H_
