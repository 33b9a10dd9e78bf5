// The two ways in which a run is made. Both return once its files are durable in the database,
// where it stays unread until a manifest names it. A run may have no postings, and then no files.

#ifndef REPRISE_INDEX_STORE_RUN_WRITER_H_
#define REPRISE_INDEX_STORE_RUN_WRITER_H_

#include <memory>
#include <span>

#include "index/base/cancellation.h"
#include "index/store/posting_table.h"
#include "index/store/run.h"

namespace reprise {

// `table` takes no more postings, and covers the documents below `end`.
absl::StatusOr<stored::Run> SpillTable(Database& database, const PostingTable& table,
                                       DocNumber end);

// `runs` are neighbours, oldest first. Leaves out the documents in `dead`, which is sorted.
absl::StatusOr<stored::Run> MergeRuns(Database& database,
                                      std::span<const std::shared_ptr<const Run>> runs,
                                      std::span<const DocNumber> dead,
                                      const Cancellation& cancellation);

}  // namespace reprise

#endif  // REPRISE_INDEX_STORE_RUN_WRITER_H_
